#include "tables/engine/survey.hpp"

#include "limbs.hpp"

namespace pc {
namespace {

constexpr Row kNoRow{Sizes::kBeyond, -Sizes::kBeyond, 0};

// Returns the coefficients that the rows have.
u64 lay_out_rows(Raw<Row>& rows) {
  u64 start = 0;
  for (Row& row : rows) {
    row = row.empty() ? Row{0, -1, start} : Row{row.low, row.high, start};
    start += row.length();
  }
  return start;
}

// The node's own rows are final. Its children's shrink to what those need.
void narrow_children(KeptTables& tables, int index, Survey& survey) {
  const Node& node = tables.schedule->nodes[index];
  const Raw<Row>& own = tables.values(index).rows;
  const Raw<Row>& left = tables.values(node.left).rows;
  const Raw<Row>& right = tables.values(node.right).rows;
  Raw<Row> left_needs(left.size(), kNoRow);
  Raw<Row> right_needs(right.size(), kNoRow);
  tables.layers[index].links.erase_if([&](const Link& link) {
    const u32 other = node.is_join() ? link.other : 0;
    const Row& to = own[link.to];
    Row x = left[link.from];
    Row y = right[other];
    x.clip({to.low - link.shift - y.high, to.high - link.shift - y.low});
    if (to.empty() || x.empty())
      return true;
    y.clip({to.low - link.shift - x.high, to.high - link.shift - x.low});
    left_needs[link.from].widen({x.low, x.high});
    right_needs[other].widen({y.low, y.high});
    survey.terms += x.length() + y.length();
    survey.products += node.is_join() ? double(x.length()) * y.length() : 0;
    return false;
  });
  tables.layers[index].links.shrink_to_fit();
  if (node.left >= 0)
    tables.layers[node.left].values.rows.swap(left_needs);
  if (node.right >= 0)
    tables.layers[node.right].values.rows.swap(right_needs);
}

Extent extent_of(KeptTables::Layer& layer) {
  Vec<u64> arriving(layer.values.rows.size());
  u64 most_links = 1;
  for (const Link& link : layer.links)
    most_links = std::max(most_links, ++arriving[link.to]);
  return {lay_out_rows(layer.values.rows), most_links};
}

// The greatest long weight of each state, from those of its children. Returns with only the links that give it.
Vec<u64> heaviest_states(Outcome& outcome, int index, const Vec<u64>& left, const Vec<u64>& right) {
  const Tariff& tariff = outcome.problem.tariff;
  const size_t limbs = tariff.weight_limbs;
  KeptTables::Layer& layer = outcome.kept.layers[index];
  const bool is_join = outcome.kept.schedule->nodes[index].is_join();
  Tolls tolls(outcome.problem, *outcome.spec, index);
  Vec<u64> best(layer.values.rows.size() * limbs);
  Vec<u8> reached(layer.values.rows.size());
  Vec<u64> lead(limbs);
  auto measure_lead = [&](const Link& link) {
    std::copy_n(&left[link.from * limbs], limbs, lead.begin());
    if (is_join)
      add_to(lead.data(), int(limbs), &right[link.other * limbs], int(limbs));
    for (int entry : tolls.of(link).entries)
      add_to(lead.data(), int(limbs), &tariff.long_weights[entry * limbs], int(limbs));
    subtract_from(lead.data(), &best[link.to * limbs], int(limbs));
  };
  for (const Link& link : layer.links) {
    measure_lead(link);
    if (!reached[link.to] || i64(lead.back()) >= 0)
      add_to(&best[link.to * limbs], int(limbs), lead.data(), int(limbs));
    reached[link.to] = true;
  }
  layer.links.erase_if([&](const Link& link) {
    measure_lead(link);
    return !is_zero(lead.data(), int(limbs));
  });
  return best;
}

}  // namespace

void keep_heaviest_links(Outcome& outcome) {
  Vec<Vec<u64>> best(outcome.kept.layers.size());
  auto take = [&](int node) {
    return node < 0 ? Vec<u64>(outcome.problem.tariff.weight_limbs) : std::move(best[node]);
  };
  for (int index = 0; index <= outcome.kept.root(); ++index) {
    poll();
    const Node& node = outcome.kept.schedule->nodes[index];
    best[index] = heaviest_states(outcome, index, take(node.left), take(node.right));
  }
  outcome.long_weights = take(outcome.kept.root());
}

void narrow_rows(Outcome& outcome, Sizes wanted) {
  KeptTables& tables = outcome.kept;
  if (tables.root() < 0)
    return;
  Raw<Row>& root = tables.layers.back().values.rows;
  for (size_t state = 0; state < root.size(); ++state)
    root[state].clip(outcome.finals[state] < 0 ? Sizes{0, -1} : wanted);
  for (int index = tables.root(); index >= 0; --index) {
    poll();
    const double coefficients = double(lay_out_rows(tables.layers[index].values.rows));
    outcome.survey.coefficients += coefficients;
    outcome.survey.most_coefficients = std::max(outcome.survey.most_coefficients, coefficients);
    narrow_children(tables, index, outcome.survey);
  }
}

void fill_rows(Outcome& outcome) {
  KeptTables& tables = outcome.kept;
  Arithmetic& arithmetic = *outcome.arithmetic;
  const Problem& problem = outcome.problem;
  auto values = [&](int node) -> Values& { return node < 0 ? tables.unit : tables.layers[node].values; };
  arithmetic.set_unit(tables.unit);
  for (int index = 0; index <= tables.root(); ++index) {
    poll();
    const Node& node = tables.schedule->nodes[index];
    KeptTables::Layer& layer = tables.layers[index];
    Extent extent = extent_of(layer);
    if (node.is_join()) {
      arithmetic.prepare_join(extent, values(node.left), values(node.right), layer.values);
      arithmetic.set_zero(layer.values, 0, extent.coefficients);
      arithmetic.add_joins(layer.links, values(node.left), values(node.right), layer.values);
    } else {
      extent.factor_bits = Tolls(problem, *outcome.spec, index).most_factor_bits(layer.links);
      arithmetic.prepare_step(index, extent, values(node.left), layer.values);
      arithmetic.set_zero(layer.values, 0, extent.coefficients);
      arithmetic.add_steps(layer.links, values(node.left), layer.values);
    }
    for (int child : {node.left, node.right}) {
      if (child >= 0 && !problem.keep)
        tables.layers[child] = {};
    }
  }
  outcome.root = values(tables.root());
}

}  // namespace pc
