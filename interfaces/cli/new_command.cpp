#include "interfaces/cli/new_command.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <cerrno>
#include <system_error>

#include "base/core/text.hpp"
#include "interfaces/cli/opened.hpp"
#include "interfaces/cli/shipped_files.hpp"
#include "networks/format/result_text.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view schema_name = "emnet.schema.json";

struct NewFile {
  fs::path path;
  std::string text;
};

std::string stem_of(const ShippedFile& file) { return fs::path(file.path).stem().string(); }

std::vector<ShippedFile> shipped_in(std::string_view folder) {
  std::vector<ShippedFile> files;
  for (const ShippedFile& file : shipped_files()) {
    if (fs::path(file.path).parent_path() == folder) files.push_back(file);
  }
  std::ranges::sort(files, {}, stem_of);
  return files;
}

std::string_view shipped_model(const std::string& name) {
  std::vector<std::string> known;
  for (const ShippedFile& model : shipped_in("models")) {
    if (name == stem_of(model) || name == stem_of(model) + ".yaml") return model.text;
    known.push_back(stem_of(model));
  }
  throw InputError(
      fmt::format("--from: unknown model '{}'{}\nRun 'emnet models' for the list.", name, did_you_mean(name, known)));
}

/// The first clause of the comment that heads a model, without what stands in parentheses.
std::string summary_of(std::string_view model) {
  std::string comment;
  for (const std::string& line : split(model, '\n')) {
    if (!line.starts_with("# ")) break;
    comment += line.substr(2) + ' ';
  }
  for (size_t open = comment.find(" ("); open != std::string::npos; open = comment.find(" (")) {
    size_t end = open + 2;
    for (int depth = 1; depth > 0 && end < comment.size(); ++end) {
      depth += static_cast<int>(comment[end] == '(') - static_cast<int>(comment[end] == ')');
    }
    comment.erase(open, end - open);
  }
  return comment.substr(0, std::min({comment.find(". "), comment.find(": "), comment.find("; ")}));
}

void set_name(std::string& model, std::string name) {
  constexpr std::string_view key = "\nname: ";
  replace_all(name, "'", "''");
  const size_t start = model.find(key) + key.size();
  model.replace(start, model.find('\n', start) - start, "'" + name + "'");
}

fs::path model_path(const std::string& name) {
  fs::path path = name;
  if (path.filename().empty() || path.filename().string().starts_with('.') ||
      std::ranges::any_of(name, [](unsigned char c) { return c < ' '; })) {
    throw InputError(fmt::format("'{}' cannot name a model; give a name such as my-motor or designs/my-motor", name));
  }
  if (path.extension() != ".yaml" && path.extension() != ".yml") path += ".yaml";
  return path;
}

bool is_taken(const fs::path& path) {
  std::error_code ignored;
  return fs::exists(fs::symlink_status(path, ignored));
}

/// The system refuses a path that is taken, even if that happens after `is_taken` has looked.
void create_all(const std::vector<NewFile>& files) {
  std::vector<fs::path> created;
  for (const auto& [path, text] : files) {
    if (std::FILE* stream = std::fopen(path.string().c_str(), "wbx")) {
      created.push_back(path);
      const bool written = std::fwrite(text.data(), 1, text.size(), stream) == text.size();
      if (std::fclose(stream) == 0 && written) continue;
    }
    const std::string cause = std::generic_category().message(errno);
    std::error_code ignored;
    for (const fs::path& own : created) fs::remove(own, ignored);
    throw InputError(fmt::format("cannot write '{}': {}", path.string(), cause));
  }
}

}  // namespace

ExitStatus run_new(const NewArguments& arguments) {
  std::string text =
      fmt::format("# yaml-language-server: $schema=./{}\n{}", schema_name, shipped_model(arguments.from));
  const fs::path path = model_path(arguments.name);
  const fs::path folder = path.parent_path();
  if (is_taken(path)) throw InputError(fmt::format("'{}' exists already; choose another name", path.string()));

  std::vector<NewFile> files;
  for (const ShippedFile& table : shipped_in("materials")) {
    const fs::path name = fs::path(table.path).filename();
    if (!replace_all(text, fmt::format("../{}", table.path), name.string())) continue;
    if (!is_taken(folder / name)) {
      files.push_back({folder / name, std::string(table.text)});
    } else if (read_text_file(folder / name).text != table.text) {
      throw InputError(fmt::format("'{}' exists already, and is not the B-H table of {}; choose another folder",
                                   (folder / name).string(), arguments.from));
    }
  }
  const std::string_view schema = shipped_in("schema").at(0).text;
  if (!is_taken(folder / schema_name)) {
    files.push_back({folder / schema_name, std::string(schema)});
  } else if (read_text_file(folder / schema_name).text != schema) {
    warn(fmt::format("'{}' is not this emnet's schema; delete it, and the next 'emnet new' writes it afresh",
                     (folder / schema_name).string()));
  }
  set_name(text, path.stem().string());
  files.insert(files.begin(), {path, text});

  std::error_code reported_on_writing;
  fs::create_directories(folder, reported_on_writing);
  create_all(files);
  for (const NewFile& file : files) write_whole(fmt::format("wrote {}\n", file.path.string()));
  return done;
}

ExitStatus run_models(const Arguments& /*arguments*/) {
  std::vector<std::vector<std::string>> rows{{"model", "kind", "what it is"}};
  for (const ShippedFile& model : shipped_in("models")) {
    const bool drawn = model.text.find("\ngeometry:") != std::string_view::npos;
    const bool solid = model.text.find("\n  kind: solid") != std::string_view::npos;
    rows.push_back({stem_of(model), solid ? "solid" : drawn ? "drawn" : "lumped", summary_of(model.text)});
  }
  write_whole(aligned(rows, 3));
  return done;
}

}  // namespace emnet
