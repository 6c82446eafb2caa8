// The matrices in an HDF5 file: datasets, and the sparse groups of anndata, 10x and MATLAB 7.3.
#include "sketchlab/generators/files/libraries/hdf5_object.h"
#include "sketchlab/generators/files/libraries/isolated.h"
#include "sketchlab/generators/files/libraries/readers.h"
#include "sketchlab/generators/files/variables.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

// A sparse matrix is a group of three arrays.
struct SparseGroup {
  StoredLayout layout;
  const char* starts = "indptr";
  const char* indices = "indices";
  bool is_10x = false;  // of genes by cells
};

StoredLayout sparse_layout(const std::vector<double>& shape, bool is_by_rows) {
  if (shape.size() != 2) throw InvalidArgument("has no shape of two sizes");
  return {stored_index(shape[0], INT64_MAX), stored_index(shape[1], INT64_MAX), false, true,
          is_by_rows};
}

// Throws InvalidArgument with the defect of one that is not whole.
std::optional<SparseGroup> sparse_group(const Hdf5Object& group, const std::string& path) {
  if (!group.is_group()) return std::nullopt;
  if (std::vector<double> shape = group.number_attribute("MATLAB_sparse"); !shape.empty()) {
    shape.push_back(Hdf5Object(group, "jc").entries() - 1);
    return SparseGroup{sparse_layout(shape, false), "jc", "ir"};
  }
  if (!group.has("data") || !group.has("indices") || !group.has("indptr")) return std::nullopt;
  std::vector<double> shape =
      joined(group.number_attribute("shape"), group.number_attribute("h5sparse_shape"));
  if (shape.empty() && group.has("shape")) shape = Hdf5Object(group, "shape").numbers();
  const std::string form = group.text_attribute("encoding-type") +
                           group.text_attribute("h5sparse_format") + group.text_attribute("format");
  if (form.starts_with("cs")) return SparseGroup{sparse_layout(shape, form.starts_with("csr"))};
  const double lines = Hdf5Object(group, "indptr").entries() - 1;
  SparseGroup found{sparse_layout(shape, false)};
  found.is_10x =
      group.has("barcodes") || (path == "matrix" && group.has("shape") && lines == shape[1]);
  found.layout.is_by_rows = !found.is_10x && lines == shape[0];
  if (found.is_10x || shape[0] != shape[1]) return found;
  throw InvalidArgument(
      "could be by rows or by columns; give it the attribute 'format', as csr or csc");
}

// MATLAB and Octave store by columns, so HDF5 sees the transpose.
bool is_by_columns(const Hdf5Object& root, const std::string& path) {
  const std::size_t slash = path.rfind('/');
  return Hdf5Object(root, path).has_attribute("MATLAB_class") ||
         (slash != std::string::npos &&
          Hdf5Object(root, path.substr(0, slash)).has_attribute("OCTAVE_NEW_FORMAT"));
}

Variable dataset_variable(const Hdf5Object& root, const Hdf5Object& dataset,
                          const std::string& path) {
  Variable variable{path, {}, dataset.defect()};
  // The sizes of a virtual dataset may come from its sources.
  if (!variable.defect.empty()) return variable;
  variable.sizes = dataset.sizes();
  if (is_by_columns(root, path)) std::ranges::reverse(variable.sizes);
  if (dataset.entries() == 0 || dataset.has_attribute("MATLAB_empty")) variable.defect = "is empty";
  if (dataset.has_attribute("MATLAB_object_decode")) variable.defect = "is an object";
  if (dataset.text_attribute("MATLAB_class") == "char") variable.defect = "holds text";
  return variable;
}

std::vector<Variable> hdf5_variables(const Hdf5Object& root, const Arguments& keys, bool is_h5ad) {
  const bool is_anndata = is_h5ad || (root.has("obs") && root.has("var"));
  std::vector<Variable> found;
  std::string sparse_path = "#";  // MATLAB's own groups start so
  for (const auto& [path, type] : root.links()) {
    if (path.starts_with('#') || path.starts_with(sparse_path)) continue;
    const bool is_named = keys.has("variable") && ("/" + path).ends_with(keys.choice("variable"));
    // A soft link only repeats another name, and may lead to an external one.
    if (type == H5L_TYPE_SOFT && !is_named) continue;
    Variable variable{path};
    bool is_10x = false;
    try {
      if (type > H5L_TYPE_SOFT)
        throw InvalidArgument("is a link to another file, which is not followed");
      const Hdf5Object object(root, path);
      if (const auto sparse = sparse_group(object, path)) {
        variable.sizes = {sparse->layout.rows, sparse->layout.cols};
        if ((is_10x = sparse->is_10x)) std::ranges::reverse(variable.sizes);
      } else if (object.is_dataset()) {
        variable = dataset_variable(root, object, path);
      } else {
        continue;
      }
    } catch (const NewerLayout&) {
      // It could be the matrix, so no other array may be taken in its place.
      if (!keys.has("variable") || is_named) throw;
      variable.defect = "is in a newer layout";
    } catch (const InvalidArgument& error) {
      variable.defect = error.what();
    }
    sparse_path = path + "/";
    variable.is_usual = is_10x || path == "Problem/A" || (path == "X" && is_anndata);
    found.push_back(variable);
  }
  return found;
}

StoredMatrix sparse_entries(const Hdf5Object& group, const SparseGroup& form) {
  StoredMatrix stored{form.layout};
  std::vector<double> indices;
  // MATLAB leaves both out of a matrix of zeros.
  if (group.has("data")) {
    const Hdf5Object data(group, "data");
    if (!data.defect().empty()) throw InvalidArgument("the matrix " + data.defect());
    stored.is_complex = data.is_complex();
    require_readable(stored, data.entries());
    stored.values = data.numbers();
    indices = Hdf5Object(group, form.indices).numbers();
  }
  stored.set_compressed(Hdf5Object(group, form.starts).numbers(), indices);
  if (!form.is_10x) return stored;
  stored.transpose();
  stored.cautions.emplace_back(
      "the rows are the cells and the columns the genes, which is the transpose of what 10x "
      "stores");
  return stored;
}

}  // namespace

TestMatrix read_hdf5(MatrixFile& file, const Arguments& keys) {
  return read_isolated(file, [&, path = file.unpacked_path()] {
    const Hdf5Object root(path);
    const std::vector<Variable> variables = hdf5_variables(root, keys, file.is_named(".h5ad"));
    std::vector<std::string> cautions;
    const Variable& chosen = variables[choose_variable(variables, keys, file.path, cautions)];
    const Hdf5Object object(root, chosen.name);
    StoredMatrix stored;
    if (const auto sparse = sparse_group(object, chosen.name)) {
      stored = sparse_entries(object, *sparse);
    } else {
      stored = {{chosen.size(0), chosen.size(1), object.is_complex(), false,
                 !is_by_columns(root, chosen.name)}};
      require_readable(stored);
      stored.values = object.numbers();
    }
    stored.note = fmt::format("the {} {} of an HDF5 file",
                              stored.is_sparse ? "sparse matrix" : "dataset", quote(chosen.name));
    stored.cautions = joined(cautions, stored.cautions);
    return stored;
  });
}

}  // namespace sketchlab
