#include <fmt/core.h>

#include "base/core/embedded_file.hpp"
#include "base/core/profile.hpp"
#include "formats/html/report_json.hpp"
#include "formats/svg/svg.hpp"

namespace emnet {

/// The files in page/, and Chart.js.
std::vector<EmbeddedFile> page_files();

namespace {

std::string_view page_file(std::string_view name) {
  const std::vector<EmbeddedFile> files = page_files();
  const auto found = std::ranges::find(files, name, &EmbeddedFile::path);
  if (found == files.end()) {
    throw ValueError("this emnet was built without Chart.js, which a report needs; build it with -DCHARTJS_FILE=PATH");
  }
  return found->bytes;
}

}  // namespace

std::string report_page(const Report& report, const WatchState& watch) {
  const PhaseTimer timer(Phase::output);
  const Json state{{"error", watch.error}, {"script", watch.script}, {"version", watch.version}};
  // The policy makes the browser hold the page to needing no other file.
  return fmt::format(R"(<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta http-equiv="Content-Security-Policy" content="default-src 'none'; img-src data:; style-src 'unsafe-inline'; script-src 'unsafe-inline'{}">
<meta name="viewport" content="width=device-width, initial-scale=1">
<link rel="icon" href="data:,">
<title>{}</title>
<style>
{}</style>
</head>
<body>
{}<script type="application/json" id="report">{}</script>
<script type="application/json" id="watch">{}</script>
<script>
{}</script>
<script type="module">
{}{}{}{}{}{}</script>
</body>
</html>
)",
                     watch.script.empty() ? "" : " 'self' file:", svg::escaped(report.title), page_file("report.css"),
                     page_file("body.html"), report.json, as_script_text(state), page_file("chart.min.js"),
                     page_file("text.js"), page_file("plots.js"), page_file("surface.js"), page_file("turning.js"),
                     page_file("field.js"), page_file("report.js"));
}

std::string watch_script(long version) { return fmt::format("window.emnetVersion = {};\n", version); }

}  // namespace emnet
