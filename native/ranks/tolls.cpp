#include "ranks/tolls.hpp"

#include "ranks/sorting.hpp"

namespace pc::ranks {

[[gnu::cold]] Tolls::Tolls(int tolled_letters, int order) : letters_(tolled_letters), order_(order) {
  if (any() && highest() >= kMostOrder)
    throw std::invalid_argument("a train with tolls cannot have this order");
  for (Side side : {kLeft, kRight})
    accounts_[side].emplace_back(1, Account{0, 0});
  note_debts();
}

void Tolls::push(Side side, const Site& site) {
  if (!any())
    return;
  const Vec<Account>& outer = accounts_[side].back();
  Vec<Account> inner(site.rank(), {0, highest() + 1});
  for (int state = 0; state < site.rank(); ++state)
    for (const Term& term : site.terms[state])
      inner[state].debt = std::max(inner[state].debt, outer[term.state].debt + toll(term.tag) - term.power);
  accounts_[side].push_back(std::move(inner));
  note_debts();
}

void Tolls::pop(Side side) {
  if (any())
    accounts_[side].pop_back();
  note_debts();
}

void Tolls::note_debts() {
  constexpr int kMostHeld = 2;  // strands in the window, under any rule that has tolls
  if (!any())
    return;
  int debt = kMostHeld;
  for (Side side : {kLeft, kRight}) {
    int most = 0;
    for (const Account& account : accounts_[side].back())
      most = std::max(most, account.debt);
    debt += most;
  }
  most_debt_ = std::max(most_debt_, debt);
}

void Tolls::refund(Scattered& window, bool past_has_dropped) {
  Vec<Account>& lefts = accounts_[kLeft].back();
  Vec<Account>& rights = accounts_[kRight].back();
  for (size_t i = 0; any() && i < window.terms.size(); ++i) {
    Term& term = window.terms.data()[i];
    Account& left = lefts[window.rows[i] - term.tag * lefts.size()];
    Account& right = rights[term.state];
    // Only a run that is not exact can come below 0.
    const int power = std::max(term.power - left.debt - right.debt, 0);
    term.power = u8(power);
    left.valuation = std::min(left.valuation, power);
    right.valuation = std::min(right.valuation, power);
    least_power_ = past_has_dropped ? std::min(least_power_, power) : least_power_;
  }
}

std::shared_ptr<const Site> Tolls::refunded(Side side, const Site& site) {
  const Vec<Account>& inner = accounts_[side].back();
  Vec<Account>& outer = accounts_[side][accounts_[side].size() - 2];
  Scattered terms;
  Vec<i64> keys(site.rank());
  for (int state = 0; state < site.rank(); ++state) {
    const auto [debt, valuation] = inner[state];
    keys[state] = i64(site.bond[state].sector) << 40 | i64(valuation) << 32 | state;
    for (Term term : site.terms[state]) {
      const int power = term.power + debt - outer[term.state].debt - toll(term.tag);
      if (power + valuation > highest())
        continue;
      outer[term.state].valuation = std::min(outer[term.state].valuation, power + valuation);
      term.power = u8(power);
      terms.add(state, term);
    }
  }
  sort_words(keys);
  auto out = std::make_shared<Site>();
  for (i64 key : keys)
    out->bond.push_back({u8(key >> 40), u8(key >> 32), uint16_t(key)});
  out->terms = terms.sorted(site.rank(), highest());
  return out;
}

}  // namespace pc::ranks
