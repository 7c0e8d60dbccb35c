#pragma once

#include <string>
#include <vector>

namespace emnet::test {

struct Outcome {
  int status;  // over 128 if a signal ended the program
  std::string out, err;
};

/// A temporary folder, in which files can be written and programs run.
class Scratch {
 public:
  Scratch();
  ~Scratch();
  Scratch(const Scratch&) = delete;
  Scratch& operator=(const Scratch&) = delete;

  std::string path(const std::string& name) const { return folder_ + "/files/" + name; }

  /// Returns the file's path.
  std::string write(const std::string& name, const std::string& bytes) const;
  std::string read(const std::string& name) const;
  size_t file_count() const;

  Outcome run(const std::string& program, const std::vector<std::string>& arguments) const;
  Outcome emnet(const std::vector<std::string>& arguments) const;

 private:
  std::string folder_;
};

}  // namespace emnet::test
