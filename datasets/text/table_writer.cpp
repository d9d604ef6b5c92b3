#include "datasets/io/output.hpp"
#include "datasets/text/table.hpp"

namespace tinbench {
namespace {

void write_records(const Dataset& data, OutputFile& file) {
  const Records& records = data.records;
  file.write(records.head);
  for (std::size_t i = 0; i < data.points.size(); ++i) {
    const Records::Span& span = records.spans[i];
    std::string row = records.bytes.substr(span.begin, span.size);
    if (span.height_size > 0 && data.heights[i] != span.height) {
      std::string height = fmt::to_string(data.heights[i]);
      std::ranges::replace(height, '.', records.decimal);
      row.replace(span.height_begin, span.height_size, height);
    }
    file.print("{}\n", row);
  }
}

}  // namespace

WriteNotes write_table(const Dataset& data, const std::string& path,
                       const WriteOptions& /*options*/) {
  OutputFile file(path);
  if (data.records.format == Records::Format::text) {
    write_records(data, file);
  } else {
    const char separator = extension_of(path) == ".csv" ? ',' : ' ';
    if (separator == ',' || !data.times.empty()) {
      file.print("{1}{0}{2}", separator, data.crs.geographic ? "lon" : "x",
                 data.crs.geographic ? "lat" : "y");
      if (data.has_heights) file.print("{}z", separator);
      if (!data.times.empty()) file.print("{}year", separator);
      file.write("\n");
    }
    for (std::size_t i = 0; i < data.points.size(); ++i) {
      file.print("{}{}{}", data.points[i].x, separator, data.points[i].y);
      if (data.has_heights) file.print("{}{}", separator, data.heights[i]);
      if (!data.times.empty()) file.print("{}{}", separator, data.times[i]);
      file.write("\n");
    }
  }
  file.commit();
  return {};
}

}  // namespace tinbench
