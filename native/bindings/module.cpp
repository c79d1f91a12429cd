#include "bindings/arrays.hpp"
#include "dispatch.hpp"

namespace pc {
void bind_graph(nb::module_&);
void bind_census(nb::module_&);
void bind_search(nb::module_&);
void bind_growing(nb::module_&);
void bind_clusters(nb::module_&);
void bind_orders(nb::module_&);
void bind_tables(nb::module_&);
void bind_ranks(nb::module_&);
void bind_dense(nb::module_&);
void bind_finding(nb::module_&);
void bind_determinant(nb::module_&);
void bind_quick(nb::module_&);
}  // namespace pc

static void bind_control(nb::module_& m) {
  using pc::Control;
  nb::exception<pc::Stopped>(m, "Stopped");
  nb::class_<Control>(m, "Control")
      .def(nb::init<>())
      .def("stop", [](Control& c) { c.stopped = true; })
      .def("check",
           [](Control& c) {
             pc::Under under(&c);
             pc::poll();
           })
      .def_prop_ro("stopped", [](Control& c) { return c.stopped.load(); })
      .def_prop_ro("memory_used", [](Control& c) { return c.memory_used->load(); })
      .def_prop_rw(
          "memory_limit", [](Control& c) { return c.memory_limit.load(); },
          [](Control& c, pc::i64 bytes) { c.memory_limit = bytes; })
      .def_prop_rw(
          "threads", [](Control& c) { return c.threads.load(); }, [](Control& c, int threads) { c.threads = threads; })
      .def_prop_rw(
          "progress", [](Control& c) { return c.progress.load(); },
          [](Control& c, double share) { c.progress = share; });
}

NB_MODULE(_native, m) {
  // The command skips the last collection, so an object in a reference cycle would be reported as leaked at exit.
  nanobind::set_leak_warnings(false);
  bind_control(m);
  m.def("allow_vectors", [](bool allowed) {
    pc::vectors_allowed = allowed;
    return pc::using_vectors();
  });
  pc::bind_graph(m);
  pc::bind_census(m);
  pc::bind_search(m);
  pc::bind_growing(m);
  pc::bind_clusters(m);
  pc::bind_orders(m);
  pc::bind_tables(m);
  pc::bind_ranks(m);
  pc::bind_dense(m);
  pc::bind_finding(m);
  pc::bind_determinant(m);
  pc::bind_quick(m);
}
