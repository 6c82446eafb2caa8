#include "sketchlab/generators/files/libraries/hdf5_object.h"

extern "C" {
#include <lzf.h>
}

#include "sketchlab/generators/files/libraries/isolated.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// An id of any kind.
struct Hdf5Handle {
  hid_t id;

  ~Hdf5Handle() { H5Idec_ref(id); }
};

// The innermost of the library's causes.
template <typename Status>
Status checked(Status status, const std::string& what) {
  if (status >= 0) return status;
  std::string cause;
  const auto keep_first = [](unsigned depth, const H5E_error2_t* error, void* kept) {
    if (depth == 0 && error->desc != nullptr) *static_cast<std::string*>(kept) = error->desc;
    return 0;
  };
  H5Ewalk2(H5E_DEFAULT, H5E_WALK_UPWARD, keep_first, &cause);
  if (cause.find("version number") != std::string::npos) {
    throw NewerLayout(
        "cannot read {}: it is damaged, or in a layout that is newer than this HDF5 {}.{} ({}); in "
        "h5py, save it without libver='latest'",
        what, H5_VERS_MAJOR, H5_VERS_MINOR, cause);
  }
  throw InvalidArgument("cannot read {}: {}", what, cause);
}

// h5py's own filter, which anndata uses. Its third setting is the size of a chunk.
std::size_t unpack_lzf(unsigned /*flags*/, std::size_t count, const unsigned* settings,
                       std::size_t bytes, std::size_t* room, void** buffer) {
  const unsigned most = count > 2 ? settings[2] : 0;
  void* unpacked = H5allocate_memory(most, false);
  const unsigned size = unpacked != nullptr ? lzf_decompress(*buffer, bytes, unpacked, most) : 0;
  if (size != 0) {
    std::swap(*buffer, unpacked);
    *room = most;
  }
  H5free_memory(unpacked);
  return size;
}

hid_t open_hdf5_root(const std::filesystem::path& path) {
  constexpr H5Z_filter_t kLzf = 32000;
  H5Eset_auto2(H5E_DEFAULT, nullptr, nullptr);
  H5PLset_loading_state(0);
  const H5Z_class2_t lzf{H5Z_CLASS_T_VERS, kLzf, 0, 1, "lzf", nullptr, nullptr, unpack_lzf};
  H5Zregister(&lzf);
  // A notebook may still have the file open, and many file systems of clusters have no locks.
  const Hdf5Handle access{H5Pcreate(H5P_FILE_ACCESS)};
  H5Pset_file_locking(access.id, false, true);
  const hid_t file = checked(H5Fopen(path.c_str(), H5F_ACC_RDONLY, access.id), "it as HDF5");
  forbid_opening_files();
  return checked(H5Oopen(file, "/", H5P_DEFAULT), "its root");
}

hid_t open_hdf5_member(hid_t group, const std::string& name) {
  const Hdf5Handle access{H5Pcreate(H5P_LINK_ACCESS)};
  const auto refuse = [](const char*, const char*, const char*, const char*, unsigned*, hid_t,
                         void*) -> herr_t {
    abandon_reading("the matrix has a link to another file, which is not followed");
  };
  H5Pset_elink_cb(access.id, refuse, nullptr);
  return checked(H5Oopen(group, name.c_str(), access.id), quote(name));
}

}  // namespace

Hdf5Object::Hdf5Object(const std::filesystem::path& path) : id_(open_hdf5_root(path)) {}

Hdf5Object::Hdf5Object(const Hdf5Object& group, const std::string& name)
    : id_(open_hdf5_member(group.id_, name)), name_(name) {}

std::vector<Hdf5Object::Link> Hdf5Object::links() const {
  std::vector<Link> found;
  const auto add = [](hid_t, const char* path, const H5L_info_t* link, void* list) {
    static_cast<std::vector<Link>*>(list)->push_back({path, link->type});
    return 0;
  };
  checked(H5Lvisit(id_, H5_INDEX_NAME, H5_ITER_INC, add, &found), "its list of arrays");
  return found;
}

std::string Hdf5Object::text_attribute(const char* name) const {
  if (!has_attribute(name)) return "";
  const Hdf5Handle attribute{checked(H5Aopen(id_, name, H5P_DEFAULT), name)};
  const Hdf5Handle type{H5Aget_type(attribute.id)};
  if (H5Tget_class(type.id) != H5T_STRING ||
      H5Sget_simple_extent_npoints(Hdf5Handle{H5Aget_space(attribute.id)}.id) != 1)
    return "";
  std::string text(H5Tget_size(type.id), '\0');
  char* start = text.data();
  checked(H5Aread(attribute.id, type.id,
                  H5Tis_variable_str(type.id) > 0 ? static_cast<void*>(&start) : start),
          name);
  return start != nullptr ? start : "";
}

std::vector<double> Hdf5Object::number_attribute(const char* name) const {
  if (!has_attribute(name)) return {};
  const Hdf5Handle attribute{checked(H5Aopen(id_, name, H5P_DEFAULT), name)};
  std::vector<double> values(
      checked(H5Sget_simple_extent_npoints(Hdf5Handle{H5Aget_space(attribute.id)}.id), name));
  if (H5Aread(attribute.id, H5T_NATIVE_DOUBLE, values.data()) < 0) return {};
  return values;
}

std::vector<std::uint64_t> Hdf5Object::sizes() const {
  const Hdf5Handle space{checked(H5Dget_space(id_), quote(name_))};
  if (H5Sget_simple_extent_type(space.id) == H5S_NULL) return {0};
  std::vector<hsize_t> found(checked(H5Sget_simple_extent_ndims(space.id), quote(name_)));
  H5Sget_simple_extent_dims(space.id, found.data(), nullptr);
  return {found.begin(), found.end()};
}

double Hdf5Object::entries() const {
  double count = 1;
  for (const std::uint64_t size : sizes()) count *= static_cast<double>(size);
  return count;
}

std::vector<const char*> Hdf5Object::complex_parts() const {
  const Hdf5Handle type{H5Dget_type(id_)};
  if (H5Tget_class(type.id) != H5T_COMPOUND || H5Tget_nmembers(type.id) != 2) return {};
  for (const auto& [real, imaginary] : {std::pair("r", "i"), {"real", "imag"}, {"re", "im"}}) {
    if (H5Tget_member_index(type.id, real) >= 0 && H5Tget_member_index(type.id, imaginary) >= 0)
      return {real, imaginary};
  }
  return {};
}

std::string Hdf5Object::defect() const {
  if (!is_dataset()) return "is no array";
  const Hdf5Handle creation{checked(H5Dget_create_plist(id_), quote(name_))};
  if (H5Pget_external_count(creation.id) != 0 || H5Pget_layout(creation.id) == H5D_VIRTUAL)
    return "keeps its numbers in other files, which are not opened";
  const H5T_class_t kind = H5Tget_class(Hdf5Handle{H5Dget_type(id_)}.id);
  // h5py stores true and false as an enumeration.
  if (kind == H5T_INTEGER || kind == H5T_FLOAT || kind == H5T_ENUM || is_complex()) return "";
  return kind == H5T_STRING ? "holds text" : "holds no plain numbers";
}

std::vector<double> Hdf5Object::numbers() const {
  if (!defect().empty()) throw InvalidArgument(quote(name_) + " " + defect());
  const std::vector<const char*> parts = complex_parts();
  const double count = entries() * (parts.empty() ? 1 : 2);
  require_memory(16 * count, quote(name_));
  std::vector<double> values(static_cast<std::size_t>(count));
  const Hdf5Handle type{parts.empty() ? H5Tcopy(H5T_NATIVE_DOUBLE)
                                      : H5Tcreate(H5T_COMPOUND, sizeof(Complex))};
  for (std::size_t i = 0; i < parts.size(); ++i)
    H5Tinsert(type.id, parts[i], i * sizeof(double), H5T_NATIVE_DOUBLE);
  const Hdf5Handle creation{H5Dget_create_plist(id_)};
  for (int i = 0; i < H5Pget_nfilters(creation.id); ++i) {
    unsigned flags = 0;
    std::size_t settings = 0;
    const H5Z_filter_t filter =
        H5Pget_filter2(creation.id, i, &flags, &settings, nullptr, 0, nullptr, nullptr);
    if (H5Zfilter_avail(filter) > 0) continue;
    throw InvalidArgument(
        "{} is packed by the plugin for filter {}, which is not loaded; save it with gzip or LZF",
        quote(name_), filter);
  }
  if (!values.empty())
    checked(H5Dread(id_, type.id, H5S_ALL, H5S_ALL, H5P_DEFAULT, values.data()), quote(name_));
  return values;
}

}  // namespace sketchlab
