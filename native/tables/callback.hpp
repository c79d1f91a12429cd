// A borrowed function. Unlike std::function it never allocates, and it costs next to nothing to compile.
#pragma once

namespace pc {

// The function must outlive the callback, so a callback is a parameter, and is not stored past the call.
template <class... Args>
class Callback {
 public:
  template <class Function>
  Callback(const Function& function) : function_(&function), call_(&call<Function>) {}

  void operator()(Args... args) const { call_(function_, args...); }

 private:
  template <class Function>
  static void call(const void* function, Args... args) {
    (*static_cast<const Function*>(function))(args...);
  }

  const void* function_;
  void (*call_)(const void*, Args...);
};

}  // namespace pc
