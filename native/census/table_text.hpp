// Prints a table of counts, which takes Python longer than the counting does.
#pragma once

#include <span>

#include "control.hpp"

namespace pc {

// A line for each row of `columns` numbers, none negative, with a tab before each.
Vec<u8> table_text(std::span<const i64> table, int columns);

}  // namespace pc
