#include "formats/tables/mat_file.hpp"

#include <dlfcn.h>

#include <array>
#include <memory>

#include "base/io/temporary_folder.hpp"

namespace emnet {
namespace {

// The file format's own codes, which matio's enumerations repeat.
constexpr int level_5 = 0x0100;
constexpr int cell_class = 1, char_class = 4, double_class = 6;
constexpr int byte_type = 2, double_type = 9, cell_type = 21;

/// The functions of matio 1.5 that are used. Its structures stay opaque, so any of its binary versions will do.
struct Matio {
  struct File;
  struct Variable;

  void* library;

  template <class Function>
  Function* find(const char* name) const {
    void* address = dlsym(library, name);
    if (address == nullptr) throw InputError(fmt::format("the installed matio has no {}", name));
    return reinterpret_cast<Function*>(address);
  }

  File* (*create)(const char*, const char*, int) = find<File*(const char*, const char*, int)>("Mat_CreateVer");
  File* (*open)(const char*, int) = find<File*(const char*, int)>("Mat_Open");
  int (*close)(File*) = find<int(File*)>("Mat_Close");
  int (*write)(File*, Variable*, int) = find<int(File*, Variable*, int)>("Mat_VarWrite");
  Variable* (*read)(File*, const char*) = find<Variable*(File*, const char*)>("Mat_VarRead");
  void (*release)(Variable*) = find<void(Variable*)>("Mat_VarFree");

  using NewArray = Variable*(const char*, int, int, int, const size_t*, const void*, int);
  using NewStruct = Variable*(const char*, int, const size_t*, const char* const*, unsigned);
  using SetField = Variable*(Variable*, size_t, size_t, Variable*);
  NewArray* new_array = find<NewArray>("Mat_VarCreate");
  NewStruct* new_struct = find<NewStruct>("Mat_VarCreateStruct");
  SetField* set_field = find<SetField>("Mat_VarSetStructFieldByIndex");

  Variable* new_text(const char* name, const std::string& ascii) const {
    const std::array<size_t, 2> shape{ascii.empty() ? 0U : 1U, ascii.size()};
    return new_array(name, char_class, byte_type, 2, shape.data(), ascii.data(), 0);
  }

  Variable* new_texts(const char* name, const std::vector<std::string>& texts) const {
    std::vector<Variable*> cells;
    cells.reserve(texts.size());
    for (const std::string& text : texts) cells.push_back(new_text("", text));
    const std::array<size_t, 2> shape{1, cells.size()};
    return new_array(name, cell_class, cell_type, 2, shape.data(), cells.data(), 0);
  }

  Variable* new_units(const std::vector<MatWriter::Array>& arrays) const {
    std::vector<const char*> fields;
    fields.reserve(arrays.size());
    for (const MatWriter::Array& array : arrays) fields.push_back(array.name.c_str());
    const std::array<size_t, 2> one{1, 1};
    Variable* units = new_struct("units", 2, one.data(), fields.data(), fields.size());
    for (size_t k = 0; k < arrays.size(); ++k) set_field(units, k, 0, new_text(fields[k], arrays[k].unit));
    return units;
  }
};

}  // namespace

MatWriter::MatWriter() {
  for (const char* name : {"libmatio.so.11", "libmatio.so.13", "libmatio.so.14", "libmatio.so", "libmatio.dylib"}) {
    library_ = dlopen(name, RTLD_LAZY);
    if (library_ != nullptr) return;
  }
  throw InputError("a .mat file needs the library matio (on Debian 12: apt-get install libmatio11); a .csv does not");
}

std::string MatWriter::write(const std::vector<Array>& arrays, const std::vector<std::string>& dimensions) const {
  const Matio matio{library_};
  const TemporaryFolder folder;
  const std::string path = folder.path() / "table.mat";
  std::unique_ptr<Matio::File, int (*)(Matio::File*)> file(
      matio.create(path.c_str(), "MATLAB 5.0 MAT-file, written by emnet", level_5), matio.close);
  const auto own = [&](Matio::Variable* variable) {
    if (variable == nullptr) folder.fail_to_write();
    return std::unique_ptr<Matio::Variable, void (*)(Matio::Variable*)>(variable, matio.release);
  };
  const auto put = [&](Matio::Variable* variable) {
    if (matio.write(file.get(), own(variable).get(), 0) != 0) folder.fail_to_write();
  };
  put(matio.new_units(arrays));
  for (const auto& [name, unit, shape, values] : arrays) {
    const auto rank = static_cast<int>(shape.size());
    put(matio.new_array(name.c_str(), double_class, double_type, rank, shape.data(), values.data(), 0));
  }
  put(matio.new_texts("dimensions", dimensions));

  // matio does not notice a full disk, so the last variable is read back.
  file.reset();
  file.reset(matio.open(path.c_str(), 0));
  own(matio.read(file.get(), "dimensions"));
  return folder.read("table.mat");
}

}  // namespace emnet
