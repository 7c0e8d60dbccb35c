#include "formats/tables/sweep_file.hpp"

#include <fmt/core.h>
#include <sys/file.h>
#include <unistd.h>

#include <cerrno>
#include <cstdint>

#include "base/core/text.hpp"
#include "base/io/output.hpp"

namespace emnet {
namespace {

namespace fs = std::filesystem;

constexpr std::string_view notes_mark = "emnet resume 1";

/// FNV-1a (Fowler, Noll and Vo), which is the same on every machine.
std::string hash_of(std::string_view bytes) {
  std::uint64_t hash = 0xcbf29ce484222325;
  for (const unsigned char byte : bytes) hash = (hash ^ byte) * 0x100000001b3;
  return fmt::format("{:016x}", hash);
}

fs::path with_suffix(fs::path path, std::string_view suffix) { return path += suffix; }

void append(std::FILE* stream, std::string_view text, const fs::path& name) {
  if (std::fwrite(text.data(), 1, text.size(), stream) != text.size() || std::fflush(stream) != 0) fail_to_write(name);
}

}  // namespace

SweepFile::Identity::Identity(const Model& model, const Points& points, const SolveOptions& options) {
  std::string files = hash_of(model.source().text);
  for (const auto& [name, file] : model.files().contents()) files += hash_of(file.text);
  of_model = hash_of(files);
  of_sweep = hash_of(fmt::format("{}\n{} {} {} {} {}\n{}", points.signature(), static_cast<int>(options.method),
                                 options.tolerance.value_or(0), options.max_iterations.value_or(0), options.accuracy,
                                 options.max_loops, joined(options.only, "\n")) +
                     (options.probes.empty() ? "" : "\nprobes\n" + joined(options.probes, "\n")));
}

SweepFile::SweepFile(const fs::path& target, Identity identity, bool resume)
    : target_(link_target(target)),
      part_(with_suffix(target_, ".part")),
      notes_path_(with_suffix(target_, ".resume")),
      identity_(std::move(identity)) {
  open_part();
  if (fs::file_size(part_) > 0 && resume) {
    read_notes();
    keep_whole_rows();
  } else if (fs::file_size(part_) > 0) {
    const fs::path aside = with_suffix(part_, ".old");
    if (std::rename(part_.c_str(), aside.c_str()) != 0) fail_to_write(aside);
    warnings_.push_back(fmt::format(
        "the rows of an unfinished sweep are now in '{}'; --resume would have gone on from them", aside.string()));
    open_part();
  }
}

SweepFile::~SweepFile() {
  std::error_code ignored;
  if (!is_committed_ && fs::file_size(part_, ignored) > 0) return;
  if (!is_committed_) fs::remove(part_, ignored);
  fs::remove(notes_path_, ignored);
}

void SweepFile::open_part() {
  rows_.reset(std::fopen(part_.c_str(), "a+b"));
  if (!rows_) fail_to_write(target_);
  // A file system without locks gives another error, and is trusted.
  if (flock(fileno(rows_.get()), LOCK_EX | LOCK_NB) != 0 && errno == EWOULDBLOCK) {
    throw InputError(fmt::format("another sweep is writing '{}'", target_.string()));
  }
}

void SweepFile::read_notes() {
  const auto refuse = [&](std::string_view cause) {
    throw InputError(
        fmt::format("cannot resume '{}': {}; without --resume, the sweep starts afresh", part_.string(), cause));
  };
  if (std::error_code absent; !fs::exists(notes_path_, absent))
    refuse(fmt::format("'{}' is missing", notes_path_.string()));
  std::vector<std::string> lines = split(read_text_file(notes_path_).text, '\n');
  lines.pop_back();  // empty, or cut short
  if (lines.size() < 3 || lines[0] != notes_mark)
    refuse(fmt::format("'{}' is damaged, or a later emnet's", notes_path_.string()));
  if (lines[1] != "model " + identity_.of_model) refuse("the model, or a file that it names, has changed");
  if (lines[2] != "sweep " + identity_.of_sweep) refuse("the points or the options have changed");
  for (const std::string& line : std::span(lines).subspan(3)) {
    const double point = parse_number(line.substr(line.find(' ') + 1)).value_or(-1);
    if (point < 0 || point > 1e18) refuse(fmt::format("'{}' is damaged", notes_path_.string()));
    failures_.push_back(static_cast<size_t>(point));
  }
}

/// A kill or a power cut may have left half a row, or zeros. Only the header can hold a line end in quotes.
void SweepFile::keep_whole_rows() {
  std::rewind(rows_.get());
  off_t read = 0;
  off_t whole = 0;
  bool quoted = false;
  for (int c = std::getc(rows_.get()); c != EOF && c != 0; c = std::getc(rows_.get())) {
    ++read;
    if (whole == 0) header_kept_ += static_cast<char>(c);
    if (c == '"') quoted = !quoted;
    if (c != '\n' || quoted) continue;
    if (whole > 0) ++rows_kept_;
    whole = read;
  }
  if (whole == 0) header_kept_.clear();
  if (std::ferror(rows_.get()) != 0 || ftruncate(fileno(rows_.get()), whole) != 0 ||
      std::fseek(rows_.get(), 0, SEEK_END) != 0) {
    fail_to_write(part_);
  }
  std::erase_if(failures_, [&](size_t point) { return point >= rows_kept_; });
  failures_kept_ = failures_.size();
}

void SweepFile::start_notes() {
  std::string text = fmt::format("{}\nmodel {}\nsweep {}\n", notes_mark, identity_.of_model, identity_.of_sweep);
  for (const size_t point : failures_) text += fmt::format("failed {}\n", point);
  write_whole(text, notes_path_);
  notes_.reset(std::fopen(notes_path_.c_str(), "ab"));
  if (!notes_) fail_to_write(notes_path_);
}

void SweepFile::write_header(std::string_view header) {
  if (!header_kept_.empty() && header_kept_ != header) {
    throw InputError(fmt::format("cannot resume '{}': its columns are not this sweep's", part_.string()));
  }
  start_notes();
  if (header_kept_.empty()) write_rows(header);
}

void SweepFile::write_rows(std::string_view rows) { append(rows_.get(), rows, target_); }

void SweepFile::note_failure(size_t point) { append(notes_.get(), fmt::format("failed {}\n", point), notes_path_); }

void SweepFile::commit() {
  replace_file(rows_.get(), part_, target_);
  is_committed_ = true;
}

}  // namespace emnet
