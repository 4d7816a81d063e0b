#include "core/text/cells.h"

#include <string>

namespace relitest::text {
namespace {

constexpr std::size_t kNowhere = std::string_view::npos;

// The place of the mark that closes a cell opened at `open`, if only spaces follow it in the cell.
std::size_t closing_mark(std::string_view text, std::size_t open, char separator) {
  std::size_t mark = text.find('"', open + 1);
  while (mark != kNowhere && text.substr(mark + 1, 1) == "\"") mark = text.find('"', mark + 2);
  const std::size_t next = mark == kNowhere ? mark : text.find_first_not_of(' ', mark + 1);
  return next == kNowhere || text[next] == separator || text[next] == '\n' ? mark : kNowhere;
}

bool tidy(std::string_view raw, bool quoted, std::string& cell) {
  cell.clear();
  bool plain = true;
  for (std::size_t i = 0; i < raw.size(); i += quoted && raw[i] == '"' ? 2 : 1) {
    plain = plain && raw[i] >= ' ' && raw[i] <= '~';
    if (raw[i] != ' ' || (!cell.empty() && cell.back() != ' ')) cell.push_back(raw[i]);
  }
  if (!cell.empty() && cell.back() == ' ') cell.pop_back();
  return plain;
}

}  // namespace

void for_each_cell(std::string_view text, char separator,
                   const std::function<void(const Cell&)>& visit) {
  std::string cell;
  std::size_t row = 0;
  std::size_t column = 0;
  for (std::size_t start = 0; start <= text.size();) {
    while (start < text.size() && text[start] == ' ') ++start;
    const bool opened = start < text.size() && text[start] == '"';
    const std::size_t close = opened ? closing_mark(text, start, separator) : kNowhere;
    const bool quoted = close != kNowhere;
    std::size_t end = quoted ? close : start;
    while (end < text.size() && text[end] != separator && text[end] != '\n') ++end;
    const std::size_t first = quoted ? start + 1 : start;
    const bool plain = tidy(text.substr(first, (quoted ? close : end) - first), quoted, cell);
    visit({row, column++, cell, plain});
    if (end < text.size() && text[end] == '\n') {
      ++row;
      column = 0;
    }
    start = end + 1;
  }
}

}  // namespace relitest::text
