#include "tables/engine/store.hpp"

namespace pc {

Store::Store(const Schedule& schedule, StepSignature signature, Table unit)
    : schedule_(schedule),
      owners_(schedule.twins(signature)),
      readers_(owners_.size()),
      shared_(owners_.size()),
      tables_(owners_.size()),
      unit_(std::move(unit)) {
  for (int node = 0; node < int(owners_.size()); ++node) {
    if (owners_[node] != node) {
      shared_[owners_[node]] = true;
      continue;
    }
    for (int child : {schedule.nodes[node].left, schedule.nodes[node].right}) {
      if (child >= 0)
        ++readers_[owners_[child]];
    }
  }
}

Vec<int> Store::build_order() const {
  Vec<int> order;
  Vec<u8> listed(owners_.size());
  auto is_missing = [&](int child) { return child >= 0 && !listed[owners_[child]]; };
  Vec<int> path;
  if (schedule_.root() >= 0)
    path.push_back(schedule_.root());
  while (!path.empty()) {
    const int owner = path.back();
    const Node& node = schedule_.nodes[owner];
    if (is_missing(node.left)) {
      path.push_back(owners_[node.left]);
    } else if (is_missing(node.right)) {
      path.push_back(owners_[node.right]);
    } else {
      path.pop_back();
      listed[owner] = true;
      order.push_back(owner);
    }
  }
  return order;
}

Table& Store::open(int owner) {
  if (!spare_)
    spare_ = std::make_unique<Table>(unit_.states.width(), unit_.values.sized);
  tables_[owner] = std::move(spare_);
  return *tables_[owner];
}

void Store::release(int child, Callback<const Table&> on_last) {
  if (child < 0)
    return;
  const int owner = owners_[child];
  --readers_[owner];
  if (readers_[owner] > 0)
    return;
  on_last(*tables_[owner]);
  spare_ = std::move(tables_[owner]);
}

}  // namespace pc
