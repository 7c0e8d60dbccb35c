#include "support/scratch.hpp"

#include <sys/wait.h>

#include <cstdlib>
#include <filesystem>
#include <fstream>
#include <iterator>

#include "support/project.hpp"

namespace emnet::test {
namespace {

namespace fs = std::filesystem;

std::string shell_word(const std::string& text) {
  std::string word = " '";
  for (const char c : text) word += c == '\'' ? std::string("'\\''") : std::string(1, c);
  return word + "'";
}

}  // namespace

Scratch::Scratch() : folder_(fs::temp_directory_path() / "emnet-test-XXXXXX") {
  if (mkdtemp(folder_.data()) == nullptr) throw std::runtime_error("cannot create " + folder_);
  fs::create_directory(path(""));
}

Scratch::~Scratch() {
  std::error_code ignored;
  fs::remove_all(folder_, ignored);
}

std::string Scratch::write(const std::string& name, const std::string& bytes) const {
  fs::create_directories(fs::path(path(name)).parent_path());
  std::ofstream(path(name), std::ios::binary) << bytes;
  return path(name);
}

std::string Scratch::read(const std::string& name) const {
  std::ifstream file(path(name), std::ios::binary);
  if (!file) throw std::runtime_error("cannot read " + path(name));
  return {std::istreambuf_iterator<char>(file), {}};
}

size_t Scratch::file_count() const { return std::distance(fs::directory_iterator(path("")), {}); }

Outcome Scratch::run(const std::string& program, const std::vector<std::string>& arguments) const {
  std::string command = "cd" + shell_word(path("")) + " && exec" + shell_word(program);
  for (const std::string& argument : arguments) command += shell_word(argument);
  const int status = std::system((command + " </dev/null >../out 2>../err").c_str());
  return {WIFEXITED(status) ? WEXITSTATUS(status) : 128 + WTERMSIG(status), read("../out"), read("../err")};
}

Outcome Scratch::emnet(const std::vector<std::string>& arguments) const { return run(emnet_program(), arguments); }

}  // namespace emnet::test
