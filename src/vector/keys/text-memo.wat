;; Remembers the ids of strings, for text-memo.ts.
;;
;; $entries holds them one after another, each as an id, a length and the bytes, padded to eight. A null is a string of
;; length -1. Bits 5 to 19 of a hash choose one of the $buckets, which has eight ways. A way is zero, or the hash's top
;; 12 bits over the place of an entry in units of eight bytes. The entry at place zero stands for none.
;;
;; Rows are counted in bytes of the 32-bit arrays, so the fourth row is 12. No loop is called with nothing to do.
(module
  (import "host" "memory" (memory 1))
  (import "host" "offsets" (global $offsets i32))
  (import "host" "valid" (global $valid i32))
  (import "host" "buckets" (global $buckets i32))
  (import "host" "entries" (global $entries i32))
  (import "host" "lengths" (global $lengths i32))
  (import "host" "hashes" (global $hashes i32))
  (import "host" "ids" (global $ids i32))
  (import "host" "missed" (global $missed i32))
  (import "host" "found" (global $found i32))

  ;; Sixteen bytes read from address 16 - n are a mask that keeps the first n.
  (data (i32.const 0) "\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff\ff")

  ;; Fills $lengths and $hashes.
  (func $hash (param $base i32) (param $row i32) (param $end i32)
    (local $at i32) (local $left i32) (local $hash i64) (local $block v128)
    (loop $rows
      (local.set $at (i32.load (i32.add (global.get $offsets) (local.get $row))))
      (local.set $left
        (select
          (i32.sub (i32.load offset=4 (i32.add (global.get $offsets) (local.get $row))) (local.get $at))
          (i32.const -1)
          (i32.load8_u (i32.add (global.get $valid) (i32.shr_u (local.get $row) (i32.const 2))))))
      (i32.store (i32.add (global.get $lengths) (local.get $row)) (local.get $left))
      (local.set $at (i32.add (local.get $at) (local.get $base)))
      (local.set $hash (i64.extend_i32_u (local.get $left)))
      (loop $blocks
        (local.set $left (i32.sub (local.get $left) (i32.const 16)))
        (local.set $block
          (v128.and
            (v128.load (local.get $at))
            (v128.load (i32.and (i32.sub (i32.const 0) (local.get $left)) (i32.shr_s (local.get $left) (i32.const 31))))))
        (local.set $hash
          (i64.add
            (i64.mul
              (i64.xor (i64.rotl (local.get $hash) (i64.const 29)) (i64x2.extract_lane 0 (local.get $block)))
              (i64.const 0x9e3779b97f4a7c15))
            (i64.mul (i64x2.extract_lane 1 (local.get $block)) (i64.const 0xc2b2ae3d27d4eb4f))))
        (local.set $at (i32.add (local.get $at) (i32.const 16)))
        (br_if $blocks (i32.gt_s (local.get $left) (i32.const 0))))
      (local.set $hash (i64.xor (local.get $hash) (i64.shr_u (local.get $hash) (i64.const 32))))
      (i64.store32
        (i32.add (global.get $hashes) (local.get $row))
        (i64.shr_u (i64.mul (local.get $hash) (i64.const 0x9e3779b97f4a7c15)) (i64.const 32)))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end)))))

  ;; Draws the buckets into the cache: in so short a loop, the processor fetches many at once. The result only keeps
  ;; the compiler from dropping the reads.
  (func $fetchBuckets (param $row i32) (param $end i32) (result i32)
    (local $place i32) (local $sum i32)
    (loop $rows
      (local.set $place (i32.and (i32.load (i32.add (global.get $hashes) (local.get $row))) (i32.const 0xfffe0)))
      (local.set $sum (i32.add (local.get $sum) (i32.load (i32.add (global.get $buckets) (local.get $place)))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end))))
    (local.get $sum))

  ;; Puts in $ids the address of the one entry that each string may equal.
  (func $locate (param $row i32) (param $end i32)
    (local $hash i32) (local $bucket i32) (local $matches i32) (local $way i32)
    (loop $rows
      (local.set $hash (i32.load (i32.add (global.get $hashes) (local.get $row))))
      (local.set $bucket (i32.add (global.get $buckets) (i32.and (local.get $hash) (i32.const 0xfffe0))))
      (local.set $matches
        (i16x8.bitmask
          (i16x8.eq
            (i16x8.splat (i32.shr_u (local.get $hash) (i32.const 20)))
            (i16x8.narrow_i32x4_u
              (i32x4.shr_u (v128.load (local.get $bucket)) (i32.const 20))
              (i32x4.shr_u (v128.load offset=16 (local.get $bucket)) (i32.const 20))))))
      ;; If no way matches, the last will do, since the bytes are compared in any case.
      (local.set $way (i32.ctz (i32.or (local.get $matches) (i32.const 0x80))))
      (local.set $way (i32.load (i32.add (local.get $bucket) (i32.shl (local.get $way) (i32.const 2)))))
      (i32.store
        (i32.add (global.get $ids) (local.get $row))
        (i32.add (global.get $entries) (i32.shl (i32.and (local.get $way) (i32.const 0xfffff)) (i32.const 3))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end)))))

  ;; Replaces an entry of another length with none. This is also what draws the entries into the cache.
  (func $checkLengths (param $row i32) (param $end i32)
    (loop $rows
      (if
        (i32.ne
          (i32.load offset=4 (i32.load (i32.add (global.get $ids) (local.get $row))))
          (i32.load (i32.add (global.get $lengths) (local.get $row))))
        (then (i32.store (i32.add (global.get $ids) (local.get $row)) (global.get $entries))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end)))))

  ;; Replaces each address in $ids with that entry's id. Adds the rows that have no equal entry to $missed.
  (func $compare (param $base i32) (param $row i32) (param $end i32) (param $misses i32) (result i32)
    (local $at i32) (local $left i32) (local $entry i32) (local $other i32) (local $difference v128)
    (loop $rows
      (local.set $at (i32.add (local.get $base) (i32.load (i32.add (global.get $offsets) (local.get $row)))))
      (local.set $left (i32.load (i32.add (global.get $lengths) (local.get $row))))
      (local.set $other (local.tee $entry (i32.load (i32.add (global.get $ids) (local.get $row)))))
      (local.set $difference (v128.const i64x2 0 0))
      (loop $blocks
        (local.set $left (i32.sub (local.get $left) (i32.const 16)))
        (local.set $difference
          (v128.or
            (local.get $difference)
            (v128.and
              (v128.xor (v128.load (local.get $at)) (v128.load offset=8 (local.get $other)))
              (v128.load
                (i32.and (i32.sub (i32.const 0) (local.get $left)) (i32.shr_s (local.get $left) (i32.const 31)))))))
        (local.set $at (i32.add (local.get $at) (i32.const 16)))
        (local.set $other (i32.add (local.get $other) (i32.const 16)))
        (br_if $blocks (i32.gt_s (local.get $left) (i32.const 0))))
      (i32.store (i32.add (global.get $ids) (local.get $row)) (i32.load (local.get $entry)))
      (i32.store
        (i32.add (global.get $missed) (i32.shl (local.get $misses) (i32.const 2)))
        (i32.shr_u (local.get $row) (i32.const 2)))
      (local.set $misses
        (i32.add
          (local.get $misses)
          (i32.or (v128.any_true (local.get $difference)) (i32.eq (local.get $entry) (global.get $entries)))))
      (br_if $rows (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 4))) (local.get $end))))
    (local.get $misses))

  ;; Puts the ids that are known in $ids and the other rows in $missed, and counts those. It takes 128 rows through
  ;; all the steps at a time, so that what one step fetched is still in the cache for the next.
  (func (export "recall") (param $base i32) (param $rows i32) (result i32)
    (local $row i32) (local $end i32) (local $misses i32)
    (local.set $rows (i32.shl (local.get $rows) (i32.const 2)))
    (loop $runs
      (local.set $end (i32.add (local.get $row) (i32.const 512)))
      (if (i32.gt_u (local.get $end) (local.get $rows)) (then (local.set $end (local.get $rows))))
      (call $hash (local.get $base) (local.get $row) (local.get $end))
      (drop (call $fetchBuckets (local.get $row) (local.get $end)))
      (call $locate (local.get $row) (local.get $end))
      (call $checkLengths (local.get $row) (local.get $end))
      (local.set $misses (call $compare (local.get $base) (local.get $row) (local.get $end) (local.get $misses)))
      (br_if $runs (i32.lt_u (local.tee $row (local.get $end)) (local.get $rows))))
    (local.get $misses))

  ;; The address of a free way for a hash. Zero if its bucket is full, or has a way with the same top bits.
  (func $freeWay (param $hash i32) (result i32)
    (local $way i32)
    (local.set $way (i32.add (global.get $buckets) (i32.and (local.get $hash) (i32.const 0xfffe0))))
    (loop $ways
      (if (i32.eqz (i32.load (local.get $way))) (then (return (local.get $way))))
      (if (i32.lt_u (i32.xor (i32.load (local.get $way)) (local.get $hash)) (i32.const 0x100000))
        (then (return (i32.const 0))))
      (br_if $ways (i32.and (local.tee $way (i32.add (local.get $way) (i32.const 4))) (i32.const 31))))
    (i32.const 0))

  ;; Gives the rows in $missed the ids in $found, and adds entries for them from byte $used up to byte $room.
  ;; Returns how many bytes are then used.
  (func (export "learn") (param $base i32) (param $misses i32) (param $used i32) (param $room i32) (result i32)
    (local $miss i32) (local $row i32) (local $id i32) (local $length i32) (local $hash i32) (local $way i32)
    (local $entry i32) (local $at i32) (local $copied i32) (local $next i32)
    (local.set $misses (i32.shl (local.get $misses) (i32.const 2)))
    (loop $rows
      (local.set $row (i32.shl (i32.load (i32.add (global.get $missed) (local.get $miss))) (i32.const 2)))
      (local.set $id (i32.load (i32.add (global.get $found) (local.get $miss))))
      (i32.store (i32.add (global.get $ids) (local.get $row)) (local.get $id))
      (local.set $length (i32.load (i32.add (global.get $lengths) (local.get $row))))
      (local.set $hash (i32.load (i32.add (global.get $hashes) (local.get $row))))
      (local.set $way (call $freeWay (local.get $hash)))
      (local.set $next (i32.add (local.get $used) (i32.and (i32.add (local.get $length) (i32.const 15)) (i32.const -8))))
      (if (i32.and (i32.ne (local.get $way) (i32.const 0)) (i32.le_u (local.get $next) (local.get $room)))
        (then
          (i32.store
            (local.get $way)
            (i32.or (i32.and (local.get $hash) (i32.const 0xfff00000)) (i32.shr_u (local.get $used) (i32.const 3))))
          (local.set $entry (i32.add (global.get $entries) (local.get $used)))
          (i32.store (local.get $entry) (local.get $id))
          (i32.store offset=4 (local.get $entry) (local.get $length))
          (local.set $at (i32.add (local.get $base) (i32.load (i32.add (global.get $offsets) (local.get $row)))))
          (local.set $copied (i32.const 0))
          (loop $blocks
            (v128.store offset=8
              (i32.add (local.get $entry) (local.get $copied))
              (v128.load (i32.add (local.get $at) (local.get $copied))))
            (local.set $copied (i32.add (local.get $copied) (i32.const 16)))
            (br_if $blocks (i32.lt_s (local.get $copied) (local.get $length))))
          (local.set $used (local.get $next))))
      (br_if $rows (i32.lt_u (local.tee $miss (i32.add (local.get $miss) (i32.const 4))) (local.get $misses))))
    (local.get $used)))
