#include <Rcpp/Lightest>

#include "core/text/cells.h"

using relitest::text::Cell;
using relitest::text::for_each_cell;

// The number of cells in each row.
// [[Rcpp::export(rng = false)]]
std::vector<int> cpp_count_cells(const std::string& text, char separator) {
  std::vector<int> fields;
  for_each_cell(text, separator, [&](const Cell& cell) {
    fields.resize(cell.row + 1);
    ++fields.back();
  });
  return fields;
}

// The `cells`, with NA for an empty one, and the places of those that are still `untidy`.
// [[Rcpp::export(rng = false)]]
Rcpp::List cpp_split_cells(const std::string& text, char separator, int rows, int columns) {
  Rcpp::CharacterMatrix cells(rows, columns);
  for (R_xlen_t i = 0; i < cells.size(); ++i) SET_STRING_ELT(cells, i, NA_STRING);
  std::vector<double> untidy;
  for_each_cell(text, separator, [&](const Cell& cell) {
    if (cell.text.empty()) return;
    const auto place = static_cast<R_xlen_t>(cell.column * rows + cell.row);
    const int size = static_cast<int>(cell.text.size());
    SET_STRING_ELT(cells, place, Rf_mkCharLenCE(cell.text.data(), size, CE_UTF8));
    if (!cell.plain) untidy.push_back(static_cast<double>(place + 1));
  });
  return Rcpp::List::create(Rcpp::Named("cells") = cells, Rcpp::Named("untidy") = untidy);
}
