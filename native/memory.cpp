// The blocks of the arrays in vec.hpp. They are made here, once, and not inline in every kernel.
#include "control.hpp"

#ifdef __linux__
#include <sys/mman.h>
#endif

namespace pc {
namespace {

// A block can outlive its control, as an array in Python, so it starts with a header that shares the control's meter.
using Meter = std::shared_ptr<std::atomic<i64>>;
constexpr size_t kHeader = 64;  // a whole cache line, so that the data starts on one
constexpr size_t kHugePage = 1 << 21;

// Tables are probed at random, which is much faster in huge pages. A block gets those if it fills half of one.
char* aligned_block(size_t bytes) {
  const bool huge = bytes >= kHugePage / 2;
  const size_t unit = huge ? kHugePage : kHeader;
  const size_t rounded = (bytes + kHeader + unit - 1) / unit * unit;
  char* block = static_cast<char*>(std::aligned_alloc(unit, rounded));
  if (!block)
    throw std::bad_alloc();
#ifdef MADV_HUGEPAGE
  if (huge)
    madvise(block, rounded, MADV_HUGEPAGE);
#endif
  return block;
}

}  // namespace

[[gnu::noinline]] void* allocate_block(size_t count, size_t width) {
  if (count > size_t(std::numeric_limits<i64>::max()) / width)
    throw std::bad_alloc();
  const size_t bytes = count * width;
  if (bytes < kLeastMeteredBytes)
    return ::operator new(bytes);
  Meter meter = current_control ? current_control->memory_used : nullptr;
  if (meter && i64(bytes) > current_control->memory_limit - *meter)
    throw std::bad_alloc();
  char* block = aligned_block(bytes);
  if (meter)
    *meter += i64(bytes);
  new (block) Meter(std::move(meter));
  return block + kHeader;
}

[[gnu::noinline]] void release_block(void* data, size_t bytes) noexcept {
  if (bytes < kLeastMeteredBytes) {
    ::operator delete(data);
    return;
  }
  Meter* meter = reinterpret_cast<Meter*>(reinterpret_cast<uintptr_t>(data) - kHeader);
  if (*meter)
    **meter -= i64(bytes);
  meter->~Meter();
  std::free(meter);
}

}  // namespace pc
