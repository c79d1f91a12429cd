// The inner loop of the text readers: blank-separated tokens to integers.
#pragma once

#include <string_view>

#include "control.hpp"

namespace pc {

struct Scan {
  static constexpr i64 kText = -1, kPadded = -2;

  Vec<i64> values;    // a token each: its value, kPadded for digits like 007, kText for anything else
  Vec<i64> first{0};  // a line each, and one more: the index of its first token
  Vec<u8> lead;       // a line each: its first byte that is not blank, or 0
};

inline Scan scan(std::string_view text) {
  auto blank = [](char c) { return c == ' ' || (c >= '\t' && c <= '\r'); };
  Scan out;
  out.values.reserve(text.size() / 6);
  for (const char *at = text.data(), *end = at + text.size(); at < end;) {
    u8 lead = 0;
    while (at < end && *at != '\n') {
      if (blank(*at)) {
        ++at;
        continue;
      }
      const char* token = at;
      u64 value = 0;
      bool digits = true;
      for (; at < end && !blank(*at); ++at) digits &= u8(*at - '0') < 10, value = value * 10 + u8(*at - '0');
      if (!lead) lead = u8(*token);
      bool padded = *token == '0' && at - token > 1;
      out.values.push_back(!digits || at - token > 18 ? Scan::kText : padded ? Scan::kPadded : i64(value));
    }
    at += at < end;
    out.first.push_back(i64(out.values.size()));
    out.lead.push_back(lead);
  }
  return out;
}

}  // namespace pc
