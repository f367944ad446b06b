#include "trama/core/text/text.h"

#include <gtest/gtest.h>

#include "support/errors.h"
#include "support/paths.h"
#include "trama/core/text/charset.h"
#include "trama/core/text/text_paths.h"

namespace trama {
namespace {

using namespace std::string_literals;

std::string decoded(const std::string& bytes) { return decode_text(bytes_of(bytes), "file"); }

template <typename Unit>
std::string bytes_of_units(std::basic_string_view<Unit> text, bool big_endian) {
  std::string bytes;
  for (const Unit unit : text) {
    for (std::size_t b = 0; b < sizeof(Unit); ++b) {
      bytes += static_cast<char>(unit >> 8 * (big_endian ? sizeof(Unit) - 1 - b : b));
    }
  }
  return bytes;
}

TEST(Text, EveryUnicodeFormGivesTheSameText) {
  const std::string expected = "lã 1.5 🧶\nwool\n";
  const std::u16string_view narrow = u"\uFEFFlã 1.5 🧶\r\nwool\r";
  const std::u32string_view wide = U"\uFEFFlã 1.5 🧶\r\nwool\r";
  for (const bool big_endian : {false, true}) {
    for (const int skipped : {0, 1}) {
      EXPECT_EQ(decoded(bytes_of_units(narrow.substr(skipped), big_endian)), expected);
      EXPECT_EQ(decoded(bytes_of_units(wide.substr(skipped), big_endian)), expected);
    }
  }
  EXPECT_EQ(decoded("\xEF\xBB\xBF" + expected + "\x1A"), expected);
}

TEST(Text, BytesThatAreNotUtf8AreWindows1252) { EXPECT_EQ(decoded("l\xE3 \x80"), "lã €"); }

TEST(Text, WhatHasNoMeaningBecomesTheReplacementCharacter) {
  EXPECT_EQ(decoded("a\x81z"), "a\uFFFDz");  // Windows-1252 has a gap there
  const std::u16string lone_surrogates{0xFEFF, 'a', 0xDC00, 0xD800, 'z', 0xD800};
  EXPECT_EQ(decoded(bytes_of_units<char16_t>(lone_surrogates, false) + "!"),
            "a\uFFFD\uFFFDz\uFFFD");
}

TEST(Text, ALongTextIsConvertedWhole) {
  std::string euros;
  for (int i = 0; i < 5000; ++i) euros += "€";
  EXPECT_EQ(decoded(std::string(5000, '\x80')), euros);
}

TEST(Text, BinaryDataIsRefused) {
  EXPECT_CONTAINS(test::error_of([] { decoded("\x89PNG and more\0 of it"s); }), "not a text file");
}

TEST(Text, NumbersAreReadAsPeopleTypeThem) {
  for (const char* text : {"-1.5", " -1,5\t", "−1.5", "-15e-1", "-1,5E+00", "\u00A0-1.50"}) {
    EXPECT_EQ(parse_number(text), -1.5) << text;
  }
  EXPECT_EQ(parse_number("+.5"), 0.5);
  for (const char* text :
       {"", "+", "+-1", "1.2.3", "1,234.5", "nan", "inf", "1e999", "1 2", "2mm"}) {
    EXPECT_FALSE(parse_number(text)) << text;
  }
}

TEST(TextPaths, NamesFromAnotherComputerFindTheirFiles) {
  const test::ScratchFolder folder;
  const std::string file = folder.write("Fotos/Lã 1.jpg", "");
  folder.write("lã 1.jpg", "");
  for (const char* name : {"Fotos/Lã 1.jpg", "fotos\\LÃ 1.JPG", "C:\\Users\\ana\\FOTOS\\lã 1.jpg",
                           "/Volumes/card/Fotos/La\u0303 1.jpg"}) {
    EXPECT_EQ(find_named_file(folder.path(), name), file) << name;
  }
  EXPECT_EQ(find_named_file(folder.path(), "D:\\lã 1.JPG"), folder / "lã 1.jpg");
  EXPECT_FALSE(find_named_file(folder.path(), "Fotos/lã 2.jpg"));
}

}  // namespace
}  // namespace trama
