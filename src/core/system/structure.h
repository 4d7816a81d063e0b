// A system as nested k-out-of-n blocks. Each mention of a part is an independent copy of it.
#pragma once

#include "core/common/types.h"

namespace relitest::system {

// A block works if `needed` of its `members`, which come before it, do. A part has no members.
struct Block {
  int needed = 0;
  std::vector<int> members;

  bool is_series() const { return needed == static_cast<int>(members.size()); }
  bool is_parallel() const { return needed == 1 && !is_series(); }
};

// The chance that a block fails, if its members fail with these chances.
inline double failure_chance(int needed, const Vector& failing) {
  const std::size_t fatal = failing.size() - needed + 1;
  Vector lost(fatal + 1, 0);
  lost[0] = 1;
  for (const double chance : failing) {
    for (std::size_t count = fatal; count-- > 0;) {
      lost[count + 1] += lost[count] * chance;
      lost[count] *= 1 - chance;
    }
  }
  return lost[fatal];
}

// The parts come first, and the whole system last. Blocks that are alike are one block.
struct Structure {
  int parts;
  std::vector<Block> blocks;

  double failure_chance(Vector failing) const {
    Vector members;
    for (std::size_t i = parts; i < blocks.size(); ++i) {
      members.clear();
      for (const int member : blocks[i].members) members.push_back(failing[member]);
      failing.push_back(system::failure_chance(blocks[i].needed, members));
    }
    return failing.back();
  }
};

}  // namespace relitest::system
