#include "clusters/backward.hpp"

#include "clusters/twigs.hpp"

namespace pc::clusters {
namespace {

// The calls above the twigs, or all of them if there are several variables.
//
// A twig's last coefficient takes most of its time, and reaches only the last coefficients of the credits above it.
// So it is left out on the way forward, and made up for on the way back, once the twig has been run in full.
class Backward {
 public:
  [[gnu::cold]] Backward(Workspace& space, Arithmetic& series, bool mixed)
      : space_(space),
        packing_(space.rest.packing()),
        series_(series),
        limbs_(packing_.limbs),
        root_limit_(mixed ? series.greatest() : packing_.limits[0]),
        twig_order_(mixed ? 0
                          : std::min(packing_.word_order,
                                     packing_.kind == Packing::kAny ? Twigs::kMostOrderOfItems : Twigs::kMostOrder)),
        credits_(packing_, root_limit_),
        twigs_(space, credits_, twig_order_ > 0),
        levels_(series.components(root_limit_) + 1),
        one_(series.series_words()) {
    one_[0] = 1;
    levels_[0].left_out.resize(limbs_);
  }

  // The root is deleted already.
  [[gnu::noinline]] void add_root(int root) {
    if (!root_limit_)
      return;
    record(root, root_limit_, 0, false);
    credit_call(root, root_limit_, 0, one_.data(), levels_[0].left_out.data());
  }

  Vec<u64> finish() && {
    twigs_.finish();
    return std::move(credits_).rows();
  }

 private:
  // On the tape, a call is its terms, its ratio if that may not be zero, and then the number of terms or one of these.
  // A term is the calls below it and its product, unless it is the last component, and then its item.
  static constexpr u64 kTwig = ~u64(0);
  static constexpr u64 kDropped = kTwig - 1;  // the terms must be recorded again
  // Once the tape has so many words, a call of more than so many is dropped. Thus few calls run more than twice.
  static constexpr size_t kLongTape = 1 << 22;
  static constexpr size_t kLongCall = 1 << 16;

  struct Level {
    Vec<u64> ratio;
    Vec<u64> product;   // for one item
    Vec<u64> adjoint;   // the derivative by the ratio
    Vec<u64> credit;    // for one item
    Vec<u64> left_out;  // what the last coefficient of the credit above lacks
  };

  // Leaves P_v in levels_[depth]. False if it is zero.
  [[gnu::noinline]] bool record(int v, int limit, size_t depth, bool may_drop) {
    Level& level = levels_[depth];
    if (level.ratio.empty()) [[unlikely]]
      make_room(depth);
    u64* const p = level.ratio.data();
    series_.clear(p, limit);
    if (limit <= twig_order_ && look_ahead(v, limit, p)) {
      push(p, limit);
      tape_.push_back(kTwig);
      return true;
    }
    const size_t start = tape_.size();
    u64 terms = 0;
    space_.for_items(v, [&](int item) {
      const int monomial = series_.monomial_within(item, limit);
      if (monomial < 0 || !space_.rest.may_take(item))
        return;
      record_term(item, limit - monomial, depth);
      series_.add_shifted(p, monomial, level.product.data(), limit - monomial);
      ++terms;
    });
    if (may_drop && tape_.size() > kLongTape && tape_.size() - start > kLongCall) {
      tape_.resize(start);
      terms = kDropped;
    }
    if (terms)
      push(p, limit);
    tape_.push_back(terms);
    return terms;
  }

  // All but the last coefficient, unless the call is too large for a twig.
  bool look_ahead(int v, int order, u64* p) {
    if (order == 1)
      return true;
    u64 words[Twigs::kMostOrder];
    const u64 before = space_.ticker.work();
    ratio_in_words(space_, v, order - 1, words);
    if (!twigs_.has_room(v, space_.ticker.work() - before))
      return false;
    for (int i = 1; i < order; ++i)
      series_.extend(p + i * limbs_, &words[i - 1], 1);
    return true;
  }

  void record_term(int item, int rest, size_t depth) {
    u64* const product = levels_[depth].product.data();
    series_.set_to_factor(product, rest, item);
    if (series_.components(rest)) {
      const Sieve pushed = space_.rest.push_present(packing_.denied_with(item));
      for (int u : pushed) {
        space_.rest.present()[u] = 0;
        if (record(u, rest, depth + 1, true))
          series_.divide(product, rest, levels_[depth + 1].ratio.data());
      }
      space_.rest.restore_and_pop(pushed);
      push(product, rest);
    }
    tape_.push_back(item);
  }

  // Takes a call off the tape. `above` is the credit of the term that made it, to whose `left_out` it adds.
  [[gnu::noinline]] void credit_call(int v, int limit, size_t depth, const u64* above, u64* left_out) {
    Level& level = levels_[depth];
    u64 terms = pop();
    if (!terms)
      return;
    pop(level.ratio.data(), limit);
    if (terms == kTwig) {
      const u64 last = twigs_.credit(v, limit, above);
      return add_seeded(left_out, int(limbs_), &last, 1, above, packing_.signs);
    }
    if (terms == kDropped) {
      record_again(v, limit, depth, above, left_out);
      return credit_call(v, limit, depth, above, left_out);
    }
    u64* const adjoint = level.adjoint.data();
    for (int t : series_.divisors(limit))
      series_.extend(adjoint + t * limbs_, above + t * limbs_, int(limbs_));
    series_.divide(adjoint, limit, level.ratio.data());
    for (; terms; --terms)
      credit_term(limit, depth, left_out);
  }

  // Other calls may be twigs this time, as shared calls change their work. Then the last coefficient lacks another
  // part.
  [[gnu::cold]] void record_again(int v, int limit, size_t depth, const u64* above, u64* left_out) {
    const int limbs = int(limbs_);
    const u64* const last = levels_[depth].ratio.data() + limit * limbs_;
    u64* const counted = levels_[depth].credit.data();
    series_.multiply(counted, 0, last, above);
    subtract_from(left_out, counted, limbs);
    record(v, limit, depth, false);
    add_product(left_out, limbs, last, limbs, above, limbs);
  }

  void credit_term(int limit, size_t depth, u64* left_out) {
    Level& level = levels_[depth];
    const int item = int(pop());
    const int rest = limit - series_.monomial_within(item, limit);
    u64* const credit = level.credit.data();
    // The monomials on the way from the root shift the credit, so that its last coefficient is the row's last.
    auto row = [&] { return credits_.end_of(item) - (rest + 1) * limbs_; };
    if (!series_.components(rest))
      return series_.add_times_factor(row(), rest, level.adjoint.data(), item);
    pop(level.product.data(), rest);
    series_.multiply(credit, rest, level.product.data(), level.adjoint.data());
    u64* const own_left_out = levels_[depth + 1].left_out.data();
    series_.clear(own_left_out, 0);
    uint16_t* const present = space_.rest.present();
    const Sieve pushed = space_.rest.push_present(packing_.denied_with(item));
    for (int u : pushed)
      present[u] = 0;
    for (const int* u = pushed.end(); u-- != pushed.begin(); present[*u] = 1)
      credit_call(*u, rest, depth + 1, credit, own_left_out);
    space_.rest.pop(pushed);
    series_.add_shifted(credit, rest, own_left_out, 0);
    series_.add_shifted(left_out, 0, own_left_out, 0);
    series_.add_shifted(row(), 0, credit, rest);
  }

  [[gnu::cold]] void make_room(size_t depth) {
    Level& level = levels_[depth];
    for (Vec<u64>* each : {&level.ratio, &level.product, &level.adjoint, &level.credit})
      each->resize(series_.series_words());
    levels_[depth + 1].left_out.resize(limbs_);
  }

  [[gnu::noinline]] void push(const u64* a, int limit) {
    const size_t limbs = limbs_;
    for (int t : series_.divisors(limit)) {
      for (size_t i = 0; i < limbs; ++i)
        tape_.push_back(a[t * limbs + i]);
    }
  }

  [[gnu::noinline]] void pop(u64* a, int limit) {
    const size_t limbs = limbs_;
    const Ints monomials = series_.divisors(limit);
    u64* const first = tape_.end() - monomials.size() * limbs;
    for (const u64* word = first; int t : monomials) {
      for (size_t i = 0; i < limbs; ++i)
        a[t * limbs + i] = *word++;
    }
    tape_.erase(first, tape_.end());
  }

  u64 pop() {
    const u64 word = tape_.back();
    tape_.pop_back();
    return word;
  }

  Workspace& space_;
  const Packing& packing_;
  Arithmetic& series_;
  const size_t limbs_;
  const int root_limit_;
  const int twig_order_;
  Credits credits_;
  Twigs twigs_;
  Vec<Level> levels_;  // by depth
  Vec<u64> one_;
  Vec<u64> tape_;
};

}  // namespace

Vec<u64> credit_roots(Workspace& space, Arithmetic& series, int begin, int end, int stride, bool mixed) {
  Backward backward(space, series, mixed);
  space.for_roots(begin, end, stride, [&](int root, bool is_mixed) {
    space.ticker.tick();
    space.memo.forget_if_full();
    if (is_mixed == mixed)
      backward.add_root(root);
  });
  return std::move(backward).finish();
}

}  // namespace pc::clusters
