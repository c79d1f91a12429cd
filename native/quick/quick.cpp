#include "quick/quick.hpp"

#include <ctime>
#include <system_error>

#include "quick/search.hpp"
#include "quick/sweep.hpp"
#include "tables/engine/parallel.hpp"

namespace pc::quick {
namespace {

constexpr i64 kHeadStart = 100;  // steps of search for each vertex, before an order for a sweep is sought
// A search gets only so many steps at once, and the rest root by root, so that one which is too long ends early.
constexpr i64 kAtOnce = 100'000;
constexpr int kSearchShare = 4;  // it gets this part of the budget, as it gains less on a planned one than a sweep does
constexpr double kHopeless = 4;  // a sweep's guess is seldom too high by more than this factor
// The clock decides only where a call ends and when it takes more threads, never an answer.
constexpr double kAloneSeconds = 0.001, kCallSeconds = 0.05;

double now() {
  timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return double(time.tv_sec) + 1e-9 * double(time.tv_nsec);
}

bool searched(Job& job, i64 steps, Vec<int>* items = nullptr) {
  const i64 at_once = std::min(steps, job.goal == kFind ? 2 * kAtOnce : kAtOnce);
  job.restart(at_once);
  job.income = (steps - at_once) / std::max(job.graph.size(), 1);
  if (job.graph.size() <= 64) {
    Search<1>(job).run(items);
  } else {
    Search<kMostVertices / 64>(job).run(items);
  }
  return job.succeeded();
}

Route solve(Job& job, Sweep& sweep, i64 budget) {
  const Plan& plan = job.plan;
  if (job.low > job.high)
    return kSearched;
  const bool packing = plan.shape == kPackings;
  const bool chain = plan.shape == kPaths || plan.shape == kCycles;
  const bool can_sweep = job.goal != kList && (packing || (chain && !plan.induced && job.goal != kFind));
  const bool can_search = (!packing || plan.members.size() > 1) && (plan.searching || !can_sweep);
  const i64 most = budget / kSearchShare;
  const i64 head_start = can_sweep ? std::min(kHeadStart * job.graph.size(), most) : most;
  if (can_search && searched(job, head_start))
    return kSearched;
  if (!can_sweep)
    return kGivenUp;
  const double guess = sweep.prepare(job);
  const i64 share = i64(std::min(guess, double(most)));
  if (can_search && share > head_start && searched(job, share))
    return kSearched;
  sweep.items.clear();
  if (guess > kHopeless * double(budget) || (packing && !searched(job, most, &sweep.items)))
    return kGivenUp;
  job.restart(budget);
  sweep.run(job);
  return job.succeeded() ? kSwept : kGivenUp;
}

// Leaves the job with the largest or smallest size that has a copy, if any has.
bool narrow(Job& job, Sweep& sweep, i64 budget) {
  i64 counts[kMostVertices + 1] = {};
  Job by_size = job;
  by_size.goal = kBySize;
  by_size.cells = counts;
  by_size.factors = nullptr;
  if (solve(by_size, sweep, budget) == kGivenUp)
    return false;
  while (job.low <= job.high && !counts[job.low])
    ++job.low;
  while (job.low <= job.high && !counts[job.high])
    --job.high;
  if (job.low < job.high)
    job.low = job.high = job.plan.only > 0 ? job.high : job.low;
  return true;
}

Route answer_one(const Plan& plan, const Hosts& hosts, int g, Answers answers, Sweep& sweep, i64 budget,
                 OwnedRows* listed = nullptr) {
  const int first = hosts.first[g], n = hosts.first[g + 1] - first;
  const Rows graph{hosts.rows.start.subspan(first, n + 1), hosts.rows.target};
  if (n > kMostVertices || graph.start[n] - graph.start[0] > 2 * kMostEdges)
    return kGivenUp;
  const size_t row = plan.goal == kByVertex ? first : plan.goal == kByEdge ? graph.start[0] : g;
  const size_t rows = plan.goal == kByVertex ? n : plan.goal == kByEdge ? graph.start[n] - graph.start[0] : 1;
  const int width = plan.shape == kPackings ? plan.members[0].vertices : 1;
  Job job{plan,
          graph,
          hosts.colours.empty() ? nullptr : hosts.colours.data() + first,
          hosts.kinds.empty() ? nullptr : hosts.kinds.data(),
          plan.goal,
          {answers.cells + row * answers.columns, rows * answers.columns},
          answers.columns,
          plan.spanning && plan.shape != kOther ? std::max(plan.low, (n + width - 1) / width) : plan.low,
          plan.shape != kOther ? std::min(plan.high, n / width) : plan.high};
  job.factors = hosts.factors.empty() ? nullptr : hosts.factors.data();
  job.listed = listed;
  if (plan.only && job.low < job.high && !narrow(job, sweep, budget))
    return kGivenUp;
  // A packing holds all smaller ones.
  if (plan.goal == kFind && plan.shape == kPackings)
    job.high = std::min(job.low, job.high);
  return solve(job, sweep, budget);
}

}  // namespace

int answer(const Plan& plan, const Hosts& hosts, int begin, Answers answers, i64 budget, int threads) {
  const int end = int(hosts.first.size()) - 1;
  const double started = end - begin > 1 ? now() : 0;
  std::atomic<int> next{begin};
  // A graph that is taken is finished, so those that are done have no gap.
  const auto serve = [&](double seconds) {
    Sweep sweep;
    for (int g = next++; g < end; g = next++) {
      answers.routes[g] = answer_one(plan, hosts, g, answers, sweep, budget);
      if (g + 1 < end && now() > started + seconds)
        break;
    }
  };
  serve(threads > 1 ? kAloneSeconds : kCallSeconds);
  try {
    if (threads > 1 && next < end)
      in_parallel(threads, std::min(threads, end - next), [&](size_t, int) { serve(kCallSeconds); });
  } catch (const std::system_error&) {  // the system has no more threads to give
    serve(kCallSeconds);
  }
  return std::min(int(next), end);
}

bool list(const Plan& plan, const Hosts& host, i64 budget, OwnedRows& copies) {
  Sweep sweep;
  return answer_one(plan, host, 0, {nullptr, 0, nullptr}, sweep, budget, &copies) != kGivenUp;
}

}  // namespace pc::quick
