// The kernels' one growing array.
//
// Its members mean what those of std::vector do. With that class the kernels take over half as long again to compile,
// as each type of element brings dozens of small templates.
#pragma once

#include <cstddef>
#include <cstdlib>
#include <cstring>
#include <initializer_list>
#include <new>
#include <type_traits>
#include <utility>

namespace pc {

// Smaller blocks are too many to meter cheaply, and too small to matter.
constexpr size_t kLeastMeteredBytes = 1 << 16;

// A large block is charged to the current control, so that a kernel fails before the system would kill it.
[[gnu::malloc]] void* allocate_block(size_t count, size_t width);
void release_block(void* data, size_t bytes) noexcept;

// Unless `kFilled`, new elements that are given no value are left unset.
template <class T, bool kFilled = true>
class Vec {
 public:
  using value_type = T;

  Vec() = default;
  explicit Vec(size_t count) : Vec() { resize(count); }
  Vec(size_t count, const T& value) : Vec() { resize(count, value); }
  Vec(std::initializer_list<T> values) : Vec(values.begin(), values.end()) {}
  Vec(const Vec& other) : Vec(other.begin(), other.end()) {}
  Vec(Vec&& other) noexcept { swap(other); }

  template <class From>
  requires(!std::is_arithmetic_v<From>) Vec(From first, From last) : Vec() { append(first, last); }

  ~Vec() {
    clear();
    if (begin_)
      release_block(begin_, capacity() * sizeof(T));
  }

  Vec& operator=(const Vec& other) {
    if (this != &other)
      assign(other.begin(), other.end());
    return *this;
  }

  Vec& operator=(Vec&& other) noexcept {
    Vec taken(std::move(other));
    swap(taken);
    return *this;
  }

  void swap(Vec& other) noexcept {
    T* const mine[] = {begin_, end_, limit_};
    begin_ = other.begin_;
    end_ = other.end_;
    limit_ = other.limit_;
    other.begin_ = mine[0];
    other.end_ = mine[1];
    other.limit_ = mine[2];
  }

  size_t size() const { return size_t(end_ - begin_); }
  size_t capacity() const { return size_t(limit_ - begin_); }
  bool empty() const { return begin_ == end_; }

  T* data() { return begin_; }
  T* begin() { return begin_; }
  T* end() { return end_; }
  T& operator[](size_t i) { return begin_[checked(i)]; }
  T& front() { return (*this)[0]; }
  T& back() { return (*this)[size() - 1]; }

  const T* data() const { return begin_; }
  const T* begin() const { return begin_; }
  const T* end() const { return end_; }
  const T& operator[](size_t i) const { return begin_[checked(i)]; }
  const T& front() const { return (*this)[0]; }
  const T& back() const { return (*this)[size() - 1]; }

  bool operator==(const Vec& other) const {
    bool same = size() == other.size();
    for (size_t i = 0; same && i < size(); i++)
      same = begin_[i] == other.begin_[i];
    return same;
  }

  bool operator<(const Vec& other) const {
    for (size_t i = 0; i < size() && i < other.size(); i++)
      if (!(begin_[i] == other.begin_[i]))
        return begin_[i] < other.begin_[i];
    return size() < other.size();
  }

  void reserve(size_t count) {
    if (count > capacity())
      move_to_block(count);
  }

  void shrink_to_fit() {
    if (size() < capacity())
      move_to_block(size());
  }

  void clear() { cut_at(begin_); }
  void pop_back() { cut_at(&back()); }

  void resize(size_t count) {
    T* const last = make_room(count);
    for (Filling next(end_); next.at != last; next.at++) {
      if constexpr (kFilled)
        new (next.at) T();
      else
        new (next.at) T;
    }
  }

  // Here and below, a value is copied first, as it may be an element that growing would move.
  [[gnu::noinline]] void resize(size_t count, T value) {
    T* const last = make_room(count);
    for (Filling next(end_); next.at != last; next.at++)
      new (next.at) T(value);
  }

  void assign(size_t count, T value) {
    clear();
    resize(count, std::move(value));
  }

  template <class From>
  requires(!std::is_arithmetic_v<From>) void assign(From first, From last) {
    clear();
    append(first, last);
  }

  void assign(std::initializer_list<T> values) { assign(values.begin(), values.end()); }

  void push_back(T value) {
    if (end_ == limit_) [[unlikely]]
      grow(size() + 1);
    new (end_) T(std::move(value));
    end_++;
  }

  template <class... Arguments>
  T& emplace_back(Arguments&&... arguments) {
    push_back(T(std::forward<Arguments>(arguments)...));
    return back();
  }

  // The range must not be its own.
  template <class From>
  void append(From first, From last) {
    const size_t count = size() + size_t(last - first);
    if (count > capacity())
      grow(count);
    for (Filling next(end_); first != last; next.at++)
      new (next.at) T(*first++);
  }

  void append(std::initializer_list<T> values) { append(values.begin(), values.end()); }

  void erase(T* first, T* last) {
    while (last != end_)
      *first++ = std::move(*last++);
    cut_at(first);
  }

  template <class Test>
  void erase_if(Test unwanted) {
    T* kept = begin_;
    for (T& value : *this)
      if (!unwanted(value))
        *kept++ = std::move(value);
    cut_at(kept);
  }

  void erase(T* at) { erase(at, at + 1); }

 private:
  // Keeps the end in a register while elements are made, and writes it back even if making one throws.
  struct Filling {
    explicit Filling(T*& own_end) : at(own_end), end(own_end) {}
    ~Filling() { end = at; }

    T* at;
    T*& end;
  };

  size_t checked(size_t i) const {
#ifdef _GLIBCXX_ASSERTIONS
    if (i >= size())
      std::abort();
#endif
    return i;
  }

  void cut_at(T* last) {
    if constexpr (!std::is_trivially_destructible_v<T>)
      for (T* at = last; at != end_; at++)
        at->~T();
    end_ = last;
  }

  // Drops the elements past `count`, or gets the capacity for them. Returns where they will end.
  T* make_room(size_t count) {
    if (count > capacity())
      grow(count);
    else if (count < size())
      cut_at(begin_ + count);
    return begin_ + count;
  }

  [[gnu::noinline]] void grow(size_t count) { move_to_block(count > 2 * size() ? count : 2 * size()); }

  [[gnu::noinline]] void move_to_block(size_t count) {
    static_assert(alignof(T) <= __STDCPP_DEFAULT_NEW_ALIGNMENT__);
    Vec moved;
    moved.begin_ = moved.end_ = static_cast<T*>(allocate_block(count, sizeof(T)));
    moved.limit_ = moved.begin_ + count;
    if constexpr (std::is_trivially_copyable_v<T>) {
      if (begin_)
        std::memcpy(moved.begin_, begin_, size() * sizeof(T));
      moved.end_ += size();
    } else {
      for (T& value : *this)
        new (moved.end_++) T(std::move(value));
    }
    swap(moved);
  }

  T* begin_ = nullptr;
  T* end_ = nullptr;
  T* limit_ = nullptr;
};

template <class T>
using Raw = Vec<T, false>;

}  // namespace pc
