// The inner loop of the text readers: blank-separated tokens to integers.
#pragma once

#include <string_view>

#include "control.hpp"

namespace pc {

struct Scan {
  static constexpr i64 kText = -1;
  static constexpr i64 kPadded = -2;

  Vec<i64> values;    // a token each: its value, kPadded for digits like 007, kText for anything else
  Vec<i64> first{0};  // a line each, and one more: the index of its first token
  Vec<u8> lead;       // a line each: its first byte that is not blank, or 0
};

inline bool is_blank(char c) { return c == ' ' || (c >= '\t' && c <= '\r'); }

// The entry in `Scan::values` for the token that starts at `at`, which moves past it.
inline i64 read_token(const char*& at, const char* end) {
  constexpr int kMostDigits = 18;  // a longer number might not fit in 63 bits
  const char* const token = at;
  u64 value = 0;
  bool all_digits = true;
  for (; at < end && !is_blank(*at); ++at) {
    const u8 digit = u8(*at - '0');
    all_digits &= digit < 10;
    value = value * 10 + digit;
  }
  if (!all_digits || at - token > kMostDigits)
    return Scan::kText;
  const bool padded = *token == '0' && at - token > 1;
  return padded ? Scan::kPadded : i64(value);
}

inline Scan scan(std::string_view text) {
  constexpr size_t kUsualTokenBytes = 6;  // five digits and a blank
  Scan out;
  out.values.reserve(text.size() / kUsualTokenBytes);
  const char* at = text.data();
  const char* const end = at + text.size();
  while (at < end) {
    u8 lead = 0;
    while (at < end && *at != '\n') {
      if (is_blank(*at)) {
        ++at;
        continue;
      }
      if (!lead)
        lead = u8(*at);
      const i64 value = read_token(at, end);
      out.values.push_back(value);
    }
    if (at < end)
      ++at;
    out.first.push_back(i64(out.values.size()));
    out.lead.push_back(lead);
  }
  return out;
}

}  // namespace pc
