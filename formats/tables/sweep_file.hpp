#pragma once

#include <cstdio>
#include <filesystem>
#include <memory>
#include <string>

#include "formats/tables/sweep_csv.hpp"

namespace emnet {

/// A sweep's CSV while it grows. The rows go to NAME.part as they are done, so that no interruption loses them, and
/// that becomes NAME at `commit`. Beside it, NAME.resume says what they are the rows of. Every fault is an InputError.
///
/// Version 1 of NAME.resume is the lines "emnet resume 1", "model HASH" and "sweep HASH", and then "failed POINT" for
/// each point that has failed, counting from 0.
class SweepFile {
 public:
  /// What the rows depend on.
  struct Identity {
    Identity(const Model& model, const Points& points, const SolveOptions& options);

    std::string of_model, of_sweep;
  };

  /// With `resume`, it keeps the rows of an unfinished sweep, if there is one, and refuses one of another identity.
  SweepFile(const std::filesystem::path& target, Identity identity, bool resume);
  ~SweepFile();
  SweepFile(const SweepFile&) = delete;
  SweepFile& operator=(const SweepFile&) = delete;

  size_t rows_kept() const { return rows_kept_; }
  size_t failures_kept() const { return failures_kept_; }
  const std::filesystem::path& part() const { return part_; }
  const Warnings& warnings() const { return warnings_; }

  void write_header(std::string_view header);
  void write_rows(std::string_view rows);

  /// Before that point's row is written.
  void note_failure(size_t point);

  void commit();

 private:
  using File = std::unique_ptr<std::FILE, int (*)(std::FILE*)>;

  void open_part();
  void keep_whole_rows();
  void read_notes();
  void start_notes();

  std::filesystem::path target_, part_, notes_path_;
  Identity identity_;
  File rows_{nullptr, std::fclose}, notes_{nullptr, std::fclose};
  std::string header_kept_;
  std::vector<size_t> failures_;
  size_t rows_kept_ = 0, failures_kept_ = 0;
  bool is_committed_ = false;
  Warnings warnings_;
};

}  // namespace emnet
