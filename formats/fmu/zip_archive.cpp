#include "formats/fmu/zip_archive.hpp"

#include <minizip/zip.h>

#include "base/io/temporary_folder.hpp"

namespace emnet {

std::string zip_archive(const std::vector<EmbeddedFile>& files) {
  const TemporaryFolder folder;
  zipFile archive = zipOpen((folder.path() / "archive").c_str(), APPEND_STATUS_CREATE);
  zip_fileinfo info{};
  info.tmz_date.tm_year = 1980;  // the format's first day
  info.tmz_date.tm_mday = 1;
  bool good = archive != nullptr;
  for (const auto& [path, bytes] : files) {
    good = good &&
           zipOpenNewFileInZip(archive, path.c_str(), &info, nullptr, 0, nullptr, 0, nullptr, Z_DEFLATED,
                               Z_BEST_SPEED) == ZIP_OK &&
           zipWriteInFileInZip(archive, bytes.data(), static_cast<unsigned>(bytes.size())) == ZIP_OK &&
           zipCloseFileInZip(archive) == ZIP_OK;
  }
  if (zipClose(archive, nullptr) != ZIP_OK || !good) folder.fail_to_write();
  return folder.read("archive");
}

}  // namespace emnet
