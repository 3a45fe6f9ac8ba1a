;; Splits the strings of a text window at one byte, for split-bytes.ts.
(module
  (import "host" "memory" (memory 1))
  (import "host" "offsets" (global $offsets i32))
  (import "host" "valid" (global $valid i32))
  (import "host" "bytes" (global $bytes i32))
  (import "host" "ends" (global $ends i32))
  (import "host" "lists" (global $lists i32))

  ;; Writes the pieces end to end in $bytes, where each ends in $ends, and the count after each row in $lists.
  ;; Those go on from the $size and $count of earlier windows.
  (func (export "split") (param $base i32) (param $rows i32) (param $separator i32) (param $size i32) (param $count i32)
    (local $row i32) (local $at i32) (local $end i32) (local $target i32) (local $slots i32)
    (local $separators v128) (local $block v128) (local $plain i32) (local $isFound i32)
    (local.set $separators (i8x16.splat (local.get $separator)))
    (local.set $target (i32.sub (global.get $bytes) (local.get $size)))
    (local.set $slots (i32.sub (global.get $ends) (i32.shl (local.get $count) (i32.const 2))))
    (loop $strings
      (if (i32.load8_u (i32.add (global.get $valid) (local.get $row)))
        (then
          (local.set $at (i32.add (global.get $offsets) (i32.shl (local.get $row) (i32.const 2))))
          (local.set $end (i32.add (local.get $base) (i32.load offset=4 (local.get $at))))
          (local.set $at (i32.add (local.get $base) (i32.load (local.get $at))))
          ;; Copies sixteen bytes and moves on by as many as precede a separator, with no branch on a piece's length.
          (loop $blocks
            (local.set $block (v128.load (local.get $at)))
            (v128.store (i32.add (local.get $target) (local.get $size)) (local.get $block))
            (local.set $plain
              (i32.ctz (i32.or (i8x16.bitmask (i8x16.eq (local.get $block) (local.get $separators))) (i32.const 0x10000))))
            (if (i32.lt_u (i32.add (local.get $at) (local.get $plain)) (local.get $end))
              (then
                (local.set $size (i32.add (local.get $size) (local.get $plain)))
                (i32.store (i32.add (local.get $slots) (i32.shl (local.get $count) (i32.const 2))) (local.get $size))
                (local.set $isFound (i32.lt_u (local.get $plain) (i32.const 16)))
                (local.set $count (i32.add (local.get $count) (local.get $isFound)))
                (local.set $at (i32.add (i32.add (local.get $at) (local.get $plain)) (local.get $isFound)))
                (br $blocks))))
          (local.set $size (i32.add (local.get $size) (i32.sub (local.get $end) (local.get $at))))
          (i32.store (i32.add (local.get $slots) (i32.shl (local.get $count) (i32.const 2))) (local.get $size))
          (local.set $count (i32.add (local.get $count) (i32.const 1)))))
      (i32.store (i32.add (global.get $lists) (i32.shl (local.get $row) (i32.const 2))) (local.get $count))
      (br_if $strings (i32.lt_u (local.tee $row (i32.add (local.get $row) (i32.const 1))) (local.get $rows))))))
