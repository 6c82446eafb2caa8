// A group or a dataset of an HDF5 file. Nothing here leads out of that file. It throws
// InvalidArgument, and is meant for `read_isolated`.
#pragma once

#include <hdf5.h>

#include <filesystem>
#include <optional>
#include <string>
#include <vector>

#include "sketchlab/algorithms/core/errors.h"

namespace sketchlab {

// A part of the file that only a later release of the library reads.
class NewerLayout : public InvalidArgument {
 public:
  using InvalidArgument::InvalidArgument;
};

class Hdf5Object {
 public:
  // The root. No further file can be opened afterwards.
  explicit Hdf5Object(const std::filesystem::path& path);
  Hdf5Object(const Hdf5Object& group, const std::string& name);
  ~Hdf5Object() { H5Oclose(id_); }
  Hdf5Object(const Hdf5Object&) = delete;
  Hdf5Object& operator=(const Hdf5Object&) = delete;

  struct Link {
    std::string path;
    H5L_type_t type;
  };

  // Of a group: all below it, each group before its members.
  [[nodiscard]] std::vector<Link> links() const;
  [[nodiscard]] bool has(const char* name) const { return H5Lexists(id_, name, H5P_DEFAULT) > 0; }

  [[nodiscard]] bool has_attribute(const char* name) const { return H5Aexists(id_, name) > 0; }
  // Both are empty if there is none of that type.
  [[nodiscard]] std::string text_attribute(const char* name) const;
  [[nodiscard]] std::vector<double> number_attribute(const char* name) const;

  [[nodiscard]] bool is_group() const { return H5Iget_type(id_) == H5I_GROUP; }
  [[nodiscard]] bool is_dataset() const { return H5Iget_type(id_) == H5I_DATASET; }

  // The rest are of a dataset.
  [[nodiscard]] std::vector<std::uint64_t> sizes() const;
  [[nodiscard]] double entries() const;
  // Why its numbers cannot be read; empty if they can.
  [[nodiscard]] std::string defect() const;
  [[nodiscard]] bool is_complex() const { return !complex_parts().empty(); }
  // In C order. A complex one takes two.
  [[nodiscard]] std::vector<double> numbers() const;

 private:
  // The names of the real and the imaginary part, as h5py or MATLAB gives them.
  [[nodiscard]] std::vector<const char*> complex_parts() const;

  hid_t id_;
  std::string name_;
};

}  // namespace sketchlab
