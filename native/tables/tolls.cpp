#include "tables/tolls.hpp"

#include "tables/values/numbers.hpp"

namespace pc {

Tolls::Tolls(const Problem& problem, const TakesParts& spec, int node)
    : problem_(problem), spec_(spec), node_(node), vertex_(problem.schedule->nodes[node].vertex), tolls_(1) {
  tolls_[0].allowed = vertex_ < 0 || problem.tariff.due.empty() || problem.tariff.due[vertex_] == 0;
}

int Tolls::most_factor_bits(Links links) {
  int most = 0;
  for (const Link& link : links)
    most = std::max(most, of(link).factor_bits);
  return most;
}

u32 Tolls::find(u32 choice) {
  for (u32 known = 1; known < tolls_.size(); ++known) {
    if (tolls_[known].choice == choice)
      return known;
  }
  const Tariff& tariff = problem_.tariff;
  Toll& toll = tolls_.emplace_back();
  toll.choice = choice;
  spec_.parts(node_, choice, toll.entries);
  for (int& entry : toll.entries)
    entry += problem_.host.size();
  toll.entries.push_back(vertex_);
  i64 forced = 0;
  for (int entry : toll.entries) {
    toll.weight += tariff.weights.empty() ? 0 : tariff.weights[entry];
    toll.tally += tariff.tallies.empty() ? 0 : tariff.tallies[entry];
    forced += tariff.due.empty() ? 0 : tariff.forced[entry];
    if (!tariff.factors.empty())
      multiply(toll, entry);
  }
  toll.allowed = tariff.due.empty() || forced == tariff.due[vertex_];
  return u32(tolls_.size() - 1);
}

void Tolls::multiply(Toll& toll, int entry) const {
  const Tariff& tariff = problem_.tariff;
  const u64* const factor = &tariff.factors[size_t(entry) * tariff.limbs];
  const int limbs = int(toll.factor.size());
  Vec<u64> product(tariff.rounded ? Rounded::kWords : limbs + tariff.limbs);
  if (limbs == 0)
    std::copy_n(factor, tariff.limbs, product.begin());
  else if (tariff.rounded)
    Rounded::add_product(product.data(), limbs, toll.factor.data(), limbs, factor, limbs);
  else
    add_product(product.data(), int(product.size()), toll.factor.data(), limbs, factor, tariff.limbs);
  if (!tariff.rounded) {
    while (product.size() > 1 && product.back() == 0)
      product.pop_back();
    toll.factor_bits = 64 * int(product.size()) - std::countl_zero(product.back());
  }
  toll.factor = std::move(product);
}

}  // namespace pc
