// Writes charsets.json, which holds what Java decodes: java Charsets.java > charsets.json
import java.nio.ByteBuffer;
import java.nio.charset.*;
import java.util.*;

public class Charsets {
  static final String SINGLE = "US-ASCII ISO-8859-1 ISO-8859-2 ISO-8859-7 ISO-8859-9 x-iso-8859-11 ISO-8859-15 TIS-620"
      + " windows-1251 windows-1252 windows-1254 x-windows-874 KOI8-R IBM866 x-MacRoman";
  static final String MULTI = "Shift_JIS windows-31j EUC-JP GB2312 GBK x-mswin-936 Big5 x-windows-950 EUC-KR";

  public static void main(String[] arguments) {
    StringJoiner entries = new StringJoiner(",\n", "{\n", "\n}");
    for (String name : (SINGLE + " " + MULTI).split(" ")) {
      Charset charset = Charset.forName(name);
      // Every byte, and the rows of two bytes that hold signs. What does not decode is left out.
      List<byte[]> codes = new ArrayList<>();
      for (int code = 0x1a; code < 256; code++) if (code < 0x1d || code > 0x7e) codes.add(new byte[] {(byte) code});
      if (MULTI.contains(name))
        for (int code : new int[] {0x815c, 0x8160, 0x817c, 0x8191, 0x88a0, 0xa145, 0xa1a4, 0xa1aa, 0xa1c1, 0xa1fe, 0xa241, 0xb0a1})
          codes.add(new byte[] {(byte) (code >> 8), (byte) code});
      StringBuilder bytes = new StringBuilder(), text = new StringBuilder();
      for (byte[] code : codes) {
        try {
          for (char unit : charset.newDecoder().decode(ByteBuffer.wrap(code)).toString().toCharArray())
            text.append(String.format("%04x", (int) unit));
          bytes.append(HexFormat.of().formatHex(code));
        } catch (CharacterCodingException unmapped) {
          continue;
        }
      }
      entries.add(String.format("  \"%s\": {\n    \"bytes\": \"%s\",\n    \"utf16\": \"%s\"\n  }", name, bytes, text));
    }
    System.out.println(entries);
  }
}
