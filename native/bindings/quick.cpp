#include "quick/quick.hpp"

#include "bindings/arrays.hpp"

namespace pc {
namespace {

void make_quick_plan(quick::Plan* plan, nb::handle from) {
  const auto number = [&](const char* name) { return scalar<int>(from, name); };
  const auto flag = [&](const char* name) { return scalar<bool>(from, name); };
  new (plan) quick::Plan{quick::Goal(number("goal")),
                         quick::Shape(number("shape")),
                         number("low"),
                         number("high"),
                         flag("induced"),
                         flag("spanning"),
                         flag("directed"),
                         flag("searching"),
                         number("only"),
                         number("kinds"),
                         records<quick::Member>(from, "members"),
                         records<quick::Step>(from, "steps"),
                         records<quick::Test>(from, "tests"),
                         records<quick::Credit>(from, "credits"),
                         field<i64>(from, "weights")};
}

void make_quick_hosts(quick::Hosts* hosts, nb::handle from) {
  new (hosts) quick::Hosts{field<int>(from, "first"), rows(from), field<int>(from, "colours"),
                           field<int>(from, "kinds"), field<i64>(from, "factors")};
}

int answer_quickly(const quick::Plan& plan, const quick::Hosts& hosts, int begin, In<i64> cells, In<u8> routes,
                   i64 budget, int threads) {
  const quick::Answers answers{const_cast<i64*>(cells.data()), int(cells.shape(1)), const_cast<u8*>(routes.data())};
  return unlocked(nullptr, [&] { return quick::answer(plan, hosts, begin, answers, budget, threads); });
}

i64 total_quickly(const quick::Plan& plan, const quick::Hosts& host, i64 budget) {
  i64 total = 0;
  u8 route = quick::kGivenUp;
  unlocked(nullptr, [&] { return quick::answer(plan, host, 0, {&total, 1, &route}, budget, 1); });
  return route == quick::kGivenUp ? -1 : total;
}

nb::object list_quickly(const quick::Plan& plan, const quick::Hosts& host, i64 budget) {
  OwnedRows copies;
  if (!unlocked(nullptr, [&] { return quick::list(plan, host, budget, copies); }))
    return nb::none();
  return out(std::move(copies));
}

}  // namespace

void bind_quick(nb::module_& m) {
  nb::class_<quick::Hosts>(m, "SmallHosts").def("__init__", &make_quick_hosts, nb::keep_alive<1, 2>());
  nb::class_<quick::Plan>(m, "QuickPlan")
      .def("__init__", &make_quick_plan, nb::keep_alive<1, 2>())
      .def("answer", &answer_quickly)
      .def("total", &total_quickly)
      .def("copies", &list_quickly);
}

}  // namespace pc
