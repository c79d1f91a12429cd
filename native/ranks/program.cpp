#include "ranks/program.hpp"

namespace pc::ranks {
namespace {

States reached(const Table& table, const States& from) {
  States to;
  for (const Entry& entry : table.entries)
    if (from[entry.from])
      to[entry.to] = true;
  return to;
}

// By insertion, as there are few.
void sort_entries(Vec<Entry>& entries) {
  auto key = [&](size_t i) {
    return (entries[i].from * kMostLetters + entries[i].letter) * kMostStates + entries[i].to;
  };
  for (size_t next = 1; next < entries.size(); ++next)
    for (size_t i = next; i && key(i) < key(i - 1); --i)
      std::swap(entries[i], entries[i - 1]);
}

}  // namespace

Choices::Choices(std::span<const Entry> entries, const States& alive) {
  int count = 0;
  for (const Entry& entry : entries) {
    for (; sources <= entry.from; ++sources)
      starts_[sources] = u8(count);
    if (!alive[entry.to])
      continue;
    entries_[count++] = entry;
    states = std::max(states, entry.to + 1);
    most = std::max(most, count - starts_[entry.from]);
  }
  std::fill(starts_ + sources, std::end(starts_), u8(count));
}

[[gnu::cold]] Table Table::reversed() const {
  Table other = *this;
  if (kind != kAct)
    other.kind = kind == kTake ? kGive : kTake;
  for (Vec<Entry>* list : {&other.entries, &other.marks})
    for (Entry& entry : *list)
      std::swap(entry.from, entry.to);
  return other;
}

Program::Program(Sectors sectors, Vec<Table> tables, Ints steps, Ints factors, int last_state)
    : sectors_(std::move(sectors)),
      steps_(steps.begin(), steps.end()),
      factors_(factors.begin(), factors.end()),
      alive_(steps.size() + 1),
      last_state_(last_state) {
  for (const Table& forward : tables) {
    auto fits = [](const Entry& entry) {
      return std::max(entry.from, entry.to) < kMostStates && entry.letter < kMostLetters;
    };
    if (forward.entries.size() > kMostEntries || !std::ranges::all_of(forward.entries, fits))
      throw std::length_error("a table is too large for the engine");
    tables_[kBackward].push_back(forward.reversed());
  }
  tables_[kForward] = std::move(tables);
  for (Vec<Table>& own : tables_)
    for (Table& each : own)
      for (Vec<Entry>* list : {&each.entries, &each.marks})
        sort_entries(*list);
  alive_[0][0] = true;
  for (int step = 0; step < size(); ++step)
    alive_[step + 1] = reached(table(step, kForward), alive_[step]);
  alive_.back() &= States().set(last_state);
  for (int step = size() - 1; step >= 0; --step)
    alive_[step] &= reached(table(step, kBackward), alive_[step + 1]);
}

}  // namespace pc::ranks
