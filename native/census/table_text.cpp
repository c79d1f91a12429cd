#include "census/table_text.hpp"

namespace pc {

Vec<u8> table_text(std::span<const i64> table, int columns) {
  constexpr int kLongestCell = 21;  // a tab, 19 digits and a line end
  Vec<u8> text(table.size() * kLongestCell);
  // Written from the back, as the digits come.
  u8* at = text.data() + text.size();
  for (size_t left = table.size(); left;) {
    *--at = '\n';
    for (int column = 0; column < columns; ++column) {
      u64 number = table[--left];
      do {
        *--at = '0' + number % 10;
        number /= 10;
      } while (number);
      *--at = '\t';
    }
  }
  text.erase(text.begin(), text.begin() + (at - text.data()));
  return text;
}

}  // namespace pc
