// .npz: a zip file of .npy files, which are arrays by name or the parts of one of SciPy's sparse
// matrices.
#include <zip.h>

#include "sketchlab/generators/files/libraries/readers.h"
#include "sketchlab/generators/files/npy.h"
#include "sketchlab/generators/files/stored_matrix.h"
#include "sketchlab/generators/files/variables.h"
#include "sketchlab/support/input_error.h"
#include "sketchlab/support/memory.h"
#include "sketchlab/support/text.h"

namespace sketchlab {
namespace {

class NpzArchive {
 public:
  explicit NpzArchive(std::string_view bytes) {
    zip_error_t error;
    zip_error_init(&error);
    zip_source_t* source = zip_source_buffer_create(bytes.data(), bytes.size(), 0, &error);
    zip_.reset(source != nullptr ? zip_open_from_source(source, ZIP_RDONLY, &error) : nullptr);
    const std::string cause = zip_error_strerror(&error);
    zip_error_fini(&error);
    if (zip_) return;
    zip_source_free(source);
    throw InvalidArgument("broken zip file: " + cause);
  }

  [[nodiscard]] std::vector<std::string> names() const {
    std::vector<std::string> found;
    for (zip_int64_t i = 0; i < zip_get_num_entries(zip_.get(), 0); ++i) {
      const char* stored = zip_get_name(zip_.get(), i, 0);
      const std::string name = stored != nullptr ? stored : "";
      if (name.ends_with(".npy")) found.push_back(name.substr(0, name.size() - 4));
    }
    return found;
  }

  // With no data.
  [[nodiscard]] NpyHeader header(const std::string& name) const {
    NpyHeader found = parse_npy_header(member(name, 1 << 12));
    found.data = {};
    return found;
  }

  // Its size is that of the header and what this promises, whatever the zip file claims.
  [[nodiscard]] std::string whole(const std::string& name) const {
    const NpyHeader promised = header(name);
    const double bytes = promised.entries() * static_cast<double>(promised.size);
    require_readable({.rows = 1, .cols = 1, .is_sparse = true}, promised.entries() / 4);
    return member(name, promised.start + static_cast<std::size_t>(bytes) + 1);
  }

  // In C order. A complex one takes two.
  [[nodiscard]] std::vector<double> numbers(const std::string& name) const {
    const std::string bytes = whole(name);
    const NpyHeader found = parse_npy_header(bytes);
    require_npy_data(found);
    const Index parts = found.kind == 'c' ? 2 : 1;
    std::vector<double> values(parts * found.data.size() / found.size);
    read_numbers(found.kind, found.size / parts, found.data.data(), values.size(), values.data(),
                 found.big_endian != kBigEndianMachine);
    if (!found.fortran_order || found.sizes.size() < 2) return values;
    std::vector<double> by_rows(values.size());
    for (Index stored = 0; stored < values.size() / parts; ++stored) {
      Index place = 0;
      Index rest = stored;
      for (const Index size : found.sizes)
        place = place * size + std::exchange(rest, rest / size) % size;
      std::copy_n(&values[parts * stored], parts, &by_rows[parts * place]);
    }
    return by_rows;
  }

  // Reaching its end checks the sum.
  [[nodiscard]] std::string member(const std::string& name, std::size_t most) const {
    const std::unique_ptr<zip_file_t, decltype(&zip_fclose)> file(
        zip_fopen(zip_.get(), (name + ".npy").c_str(), 0), zip_fclose);
    if (!file) throw InvalidArgument("cannot read {}: {}", quote(name), zip_strerror(zip_.get()));
    std::string bytes(most, '\0');
    std::size_t size = 0;
    for (zip_int64_t got = 1; got > 0 && size < most; size += got) {
      got = zip_fread(file.get(), &bytes[size], most - size);
      if (got < 0)
        throw InvalidArgument("{} is damaged: {}", quote(name), zip_file_strerror(file.get()));
    }
    bytes.resize(size);
    return bytes;
  }

 private:
  std::unique_ptr<zip_t, decltype(&zip_discard)> zip_{nullptr, zip_discard};
};

// Three letters, as bytes or as UTF-32.
std::string sparse_form(const NpzArchive& archive) {
  std::string text = archive.member("format", 1 << 12);
  text.erase(0, text.find('\n', 10) + 1);
  std::erase(text, '\0');
  return text;
}

// Row d of the data lies on the diagonal with offset d, by the matrix's columns.
void add_diagonals(const NpzArchive& archive, const std::vector<Complex>& data,
                   StoredMatrix& stored) {
  const std::vector<double> offsets = archive.numbers("offsets");
  for (Index e = 0; !offsets.empty() && e < data.size(); ++e) {
    const Index length = std::max<Index>(1, data.size() / offsets.size());
    const double row = static_cast<double>(e % length) -
                       offsets[stored_index(std::floor(e / length), offsets.size())];
    if (row >= 0 && row < static_cast<double>(stored.rows) && e % length < stored.cols)
      stored.add(stored_index(row, stored.rows), e % length, data[e]);
  }
}

// CSR, of blocks.
void add_blocks(const NpzArchive& archive, const std::vector<Complex>& data, StoredMatrix& stored) {
  const std::vector<std::uint64_t> sizes = archive.header("data").sizes;
  if (sizes.size() != 3 || sizes[1] * sizes[2] == 0)
    throw InvalidArgument("'data' must hold blocks");
  const Index block = sizes[1] * sizes[2];
  StoredMatrix blocks{
      {.rows = stored.rows / sizes[1], .cols = stored.cols / sizes[2], .is_by_rows = true},
      std::vector<double>(sizes[0])};
  blocks.set_compressed(archive.numbers("indptr"), archive.numbers("indices"));
  for (Index e = 0; e < blocks.values.size() * block; ++e) {
    stored.add(blocks.places[2 * (e / block)] * sizes[1] + e % block / sizes[2],
               blocks.places[2 * (e / block) + 1] * sizes[2] + e % sizes[2], data[e]);
  }
}

void add_coordinates(const NpzArchive& archive, bool is_vector, StoredMatrix& stored) {
  const std::vector<double> indices = contains(archive.names(), "coords")
                                          ? archive.numbers("coords")
                                          : joined(archive.numbers("row"), archive.numbers("col"));
  const Index count = stored.values.size() / (stored.is_complex ? 2 : 1);
  if (indices.size() != (is_vector ? 1 : 2) * count)
    throw InvalidArgument("the sparse matrix has {} values and {} indices", count, indices.size());
  for (Index e = 0; e < count; ++e) {
    stored.places.insert(stored.places.end(),
                         {stored_index(indices[e], stored.rows),
                          is_vector ? 0 : stored_index(indices[count + e], stored.cols)});
  }
}

StoredMatrix scipy_matrix(const NpzArchive& archive) {
  const std::string form = sparse_form(archive);
  const std::vector<double> shape = archive.numbers("shape");
  if (shape.empty() || shape.size() > 2)
    throw InvalidArgument("it has {} dimensions; a matrix has at most two", shape.size());
  const bool is_vector = shape.size() == 1;
  const NpyHeader data = archive.header("data");
  StoredMatrix stored{{.rows = stored_index(shape[0], INT64_MAX),
                       .cols = is_vector ? 1 : stored_index(shape[1], INT64_MAX),
                       .is_complex = data.kind == 'c',
                       .is_sparse = true,
                       .is_by_rows = form != "csc" && !is_vector}};
  require_readable(stored, data.entries());
  stored.values = archive.numbers("data");
  if (form == "csr" || form == "csc") {
    stored.set_compressed(archive.numbers("indptr"), archive.numbers("indices"));
  } else if (form == "coo") {
    add_coordinates(archive, is_vector, stored);
  } else if (form == "dia" || form == "bsr") {
    std::vector<Complex> values;
    for (auto at = stored.values.begin(); at != stored.values.end();
         at += stored.is_complex ? 2 : 1)
      values.emplace_back(at[0], stored.is_complex ? at[1] : 0);
    stored.values.clear();
    (form == "dia" ? add_diagonals : add_blocks)(archive, values, stored);
  } else {
    throw InvalidArgument("the sparse format {} is unknown", quote(form));
  }
  stored.note = "a sparse matrix of SciPy, as " + form;
  return stored;
}

}  // namespace

TestMatrix read_npz(MatrixFile& file, const Arguments& keys) {
  const NpzArchive archive(file.bytes());
  const std::vector<std::string> names = archive.names();
  if (!keys.has("variable") && contains(names, "format") && contains(names, "shape") &&
      contains(names, "data"))
    return to_test_matrix(scipy_matrix(archive));
  const std::vector<Variable> variables = mapped(names, [&](const std::string& name) -> Variable {
    try {
      return {name, archive.header(name).sizes};
    } catch (const NoNumbers& error) {
      return {name, {}, error.what()};
    }
  });
  std::vector<std::string> cautions;
  const Variable& chosen = variables[choose_variable(variables, keys, file.path, cautions)];
  require_readable({chosen.size(0), chosen.size(1), archive.header(chosen.name).kind == 'c'});
  TestMatrix matrix = read_npy(archive.whole(chosen.name), file.path);
  matrix.notes[0] += ", named " + quote(chosen.name);
  matrix.cautions = cautions;
  return matrix;
}

}  // namespace sketchlab
