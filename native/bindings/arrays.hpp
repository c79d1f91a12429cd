// Conversions between NumPy arrays and the kernels' spans and vectors.
#pragma once

#include <nanobind/nanobind.h>
#include <nanobind/ndarray.h>
#include <nanobind/stl/detail/nb_list.h>
#include <unistd.h>

#include "host.hpp"

namespace nb = nanobind;

// A Vec is a list in Python.
template <class T>
struct nb::detail::type_caster<pc::Vec<T>> : list_caster<pc::Vec<T>, T> {};

namespace pc {

// An argument that is a contiguous array.
template <class T>
using In = nb::ndarray<const T, nb::c_contig, nb::device::cpu>;

template <class T>
std::span<const T> view(const In<T>& array) {
  return {array.data(), array.size()};
}

// The array in an attribute, borrowed: `owner` must hold it, with this very type, while the span is used.
template <class T>
std::span<const T> field(nb::handle owner, const char* name) {
  return view(nb::cast<In<T>>(owner.attr(name), false));
}

// The rows of an array of int32, each as a struct of so many ints.
template <class Row>
std::span<const Row> records(Ints cells) {
  return {reinterpret_cast<const Row*>(cells.data()), cells.size_bytes() / sizeof(Row)};
}

template <class Row>
std::span<const Row> records(nb::handle owner, const char* name) {
  return records<Row>(field<int>(owner, name));
}

template <class T>
T scalar(nb::handle owner, const char* name) {
  return nb::cast<T>(owner.attr(name));
}

inline Rows rows(nb::handle owner) { return {field<int>(owner, "start"), field<int>(owner, "target")}; }

inline Host host_of(nb::handle host) {
  return {rows(host), field<int>(host, "colour"), field<int>(host, "kind"), field<int>(host, "zone")};
}

inline Rules rules_of(nb::handle rules) {
  auto relation = [&](const char* name) {
    auto cells = nb::cast<In<bool>>(rules.attr(name), false);
    return Relation{cells.data(), int(cells.shape(1))};
  };
  return {relation("vertex"), relation("edge"), scalar<bool>(rules, "induced")};
}

// Hands a vector over to NumPy, without a copy.
template <class T>
nb::object out(Vec<T>&& values) {
  auto* held = new Vec<T>(std::move(values));
  nb::capsule owner(held, [](void* p) noexcept { delete static_cast<Vec<T>*>(p); });
  return nb::cast(nb::ndarray<nb::numpy, T, nb::ndim<1>>(held->data(), {held->size()}, owner));
}

inline nb::tuple out(OwnedRows&& owned) {
  return nb::make_tuple(out(std::move(owned.start)), out(std::move(owned.target)));
}

// Gives up the interpreter lock for its scope.
class Unlocked {
 public:
  Unlocked() : state_(PyEval_SaveThread()) {}
  ~Unlocked() { lock_again(state_); }
  Unlocked(const Unlocked&) = delete;
  Unlocked& operator=(const Unlocked&) = delete;

 private:
  // Once Python is ending, it unwinds a thread that asks for the lock, and through a destructor that aborts the
  // process. So such a thread sleeps instead.
  [[gnu::noinline]] static void lock_again(PyThreadState* state) {
    struct Asleep {
      bool unwinding = true;
      ~Asleep() {
        while (unwinding)
          pause();
      }
    } guard;
    PyEval_RestoreThread(state);
    guard.unwinding = false;
  }

  PyThreadState* state_;
};

// Runs a kernel without the interpreter lock, under a control if there is one.
template <class Kernel>
auto unlocked(Control* control, Kernel kernel) {
  const Unlocked released;
  Under under(control);
  return kernel();
}

// Binds a kernel's method so that it takes a control first and returns an array.
template <class Kernel, class T, class... Args>
auto controlled(Vec<T> (Kernel::*method)(Args...)) {
  return [method](Kernel& kernel, Control& control, Args... args) {
    return out(unlocked(&control, [&] { return (kernel.*method)(args...); }));
  };
}

}  // namespace pc
