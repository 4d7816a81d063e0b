// Splits delimited text into cells. Unlike R's scan(), it takes a quotation mark as one only where
// it encloses a whole cell, so that a 5" bolt swallows nothing.
#pragma once

#include <cstddef>
#include <functional>
#include <string_view>

namespace relitest::text {

struct Cell {
  std::size_t row;
  std::size_t column;
  std::string_view text;  // without its quotation marks, and with its spaces tidied
  bool plain;             // false if it holds a line break, a tab or anything beyond ASCII
};

// Lines must end in '\n'. An empty line has one empty cell.
void for_each_cell(std::string_view text, char separator,
                   const std::function<void(const Cell&)>& visit);

}  // namespace relitest::text
