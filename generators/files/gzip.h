#pragma once

#include <string>
#include <string_view>

namespace sketchlab {

inline bool is_gzip(std::string_view bytes) { return bytes.starts_with("\x1F\x8B"); }

// All its members, as bgzip and `cat` write them. The size is counted first, so that a file which
// would fill the memory is refused before anything is allocated. Throws InputError.
std::string gunzip(std::string_view bytes, const std::string& name);

}  // namespace sketchlab
