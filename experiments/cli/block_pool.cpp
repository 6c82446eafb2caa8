// Keeps large freed blocks for the next request. A trial frees what the next step needs again, and
// in between the C library would hand it to the system, which then clears each page anew. On a tall
// sparse matrix that costs as much as the arithmetic.
//
// The linker's --wrap sends the program's own calls here. The installed library does without.
#include <malloc.h>
#include <pthread.h>

#include <algorithm>
#include <array>
#include <cstdlib>
#include <mutex>
#include <utility>

#include "sketchlab/algorithms/simd/simd.h"

extern "C" {
int __real_posix_memalign(void** block, std::size_t alignment, std::size_t bytes);
void __real_free(void* block);
}

namespace sketchlab {
namespace {

constexpr std::size_t kLargeBlock = 32 << 20;  // the C library can be told to keep smaller ones
constexpr std::size_t kMostKept = 1 << 30;

// It is never destroyed, since blocks are freed until the process ends.
class BlockPool {
 public:
  // The smallest that is up to twice as large. If there is none, as many bytes are given back as
  // the caller is about to take. The blocks that stay can still raise the peak.
  void* take(std::size_t alignment, std::size_t bytes) {
    const std::scoped_lock lock(mutex_);
    Kept* best = nullptr;
    for (Kept& kept : kept_) {
      const bool fits = kept.bytes >= bytes && kept.bytes / 2 <= bytes &&
                        reinterpret_cast<std::uintptr_t>(kept.block) % alignment == 0;
      if (fits && (best == nullptr || kept.bytes < best->bytes)) best = &kept;
    }
    if (best != nullptr) return remove(*best);
    const std::size_t wanted = total_ - std::min(total_, bytes);
    for (Kept& kept : kept_) {
      if (total_ > wanted) __real_free(remove(kept));
    }
    return nullptr;
  }

  bool keep(void* block, std::size_t bytes) {
    const std::scoped_lock lock(mutex_);
    const auto place = std::ranges::find(kept_, nullptr, &Kept::block);
    if (place == kept_.end() || total_ + bytes > kMostKept) return false;
    *place = {block, bytes};
    total_ += bytes;
    return true;
  }

  std::mutex& mutex() { return mutex_; }

 private:
  struct Kept {
    void* block = nullptr;
    std::size_t bytes = 0;
  };

  void* remove(Kept& kept) {
    total_ -= kept.bytes;
    return std::exchange(kept, {}).block;
  }

  std::mutex mutex_;
  std::array<Kept, kMostKept / kLargeBlock> kept_{};
  std::size_t total_ = 0;
};

constinit BlockPool pool;

// A child process must not inherit a lock that another thread holds.
void unlock_pool() { pool.mutex().unlock(); }
[[maybe_unused]] const int kForksSafely =
    pthread_atfork([] { pool.mutex().lock(); }, unlock_pool, unlock_pool);

#ifdef __GLIBC__
[[maybe_unused]] const bool kKeepsSmallBlocks =
    mallopt(M_MMAP_THRESHOLD, kLargeBlock) + mallopt(M_TRIM_THRESHOLD, 4 * kLargeBlock) == 2;
#endif

}  // namespace
}  // namespace sketchlab

extern "C" int __wrap_posix_memalign(void** block, std::size_t alignment, std::size_t bytes) {
  if (bytes >= sketchlab::kLargeBlock) {
    *block = sketchlab::pool.take(alignment, bytes);
    if (*block != nullptr) return 0;
  }
  const int status = __real_posix_memalign(block, alignment, bytes);
  if (status == 0) sketchlab::simd::prefer_huge_pages(*block, bytes);
  return status;
}

extern "C" void __wrap_free(void* block) {
  const std::size_t bytes = malloc_usable_size(block);
  if (bytes < sketchlab::kLargeBlock || !sketchlab::pool.keep(block, bytes)) __real_free(block);
}
