#include "harness/bisect/journal.hpp"

#include <sys/file.h>

#include "algorithms/core/errors.hpp"
#include "datasets/io/digest.hpp"
#include "platform/notes.hpp"
#include "terrain/reporting/new_results.hpp"
#include "terrain/reporting/publish.hpp"

namespace tinbench::bisect {

namespace fs = std::filesystem;

Journal::Journal(const twin::Request& request, const std::string& key)
    : request_(request),
      folder_(twin::cache_folder(request.build) / ("bisect-" + digest(key))),
      lock_(std::fopen((folder_.string() + ".lock").c_str(), "we"), std::fclose) {
  if (!lock_ || flock(fileno(lock_.get()), LOCK_EX | LOCK_NB) != 0)
    throw_input_error(folder_.string(), "the same search is running already");
  if (request.build.rebuild) discard();
  make_folder(folder_);
  if (!fs::is_empty(folder_)) add_note("resuming the search; --rebuild would start it afresh");
}

reports::Results Journal::run_or_throw(const twin::Commit& base, const twin::Commit& head,
                                       const twin::Options& options) {
  const std::string file =
      folder_ / fmt::format("{}-{}-{}.json", ++runs_, base.short_hash(), head.short_hash());
  if (fs::exists(file)) return read_results(file);
  const twin::Side base_side = side_of(base, request_.build);
  const twin::Side head_side = side_of(head, request_.build);
  reports::Results results = new_results("Bisection", request_.command);
  twin::run(base_side, head_side, options, cache_, results);
  if (results.interrupted) throw Interrupted();
  write_file(file, reports::to_json(results));
  return results;
}

reports::Results Journal::run(const twin::Commit& base, const twin::Commit& head,
                              const twin::Options& options) {
  const std::string file =
      folder_ / fmt::format("{}-{}.failed", base.short_hash(), head.short_hash());
  const std::size_t runs_before = runs_;
  const auto fail = [&](const std::string& cause) {
    throw_if_interrupted();  // The signal may have been what ended the build.
    runs_ = runs_before;
    write_file(file, cause);
  };
  try {
    if (!fs::exists(file)) return run_or_throw(base, head, options);
  } catch (const ChildFailure& error) {
    fail(error.what());
  } catch (const InputError& error) {
    fail(error.what());
  }
  return {.verdict = read_bytes(file)};
}

void Journal::discard() const { fs::remove_all(folder_); }

}  // namespace tinbench::bisect
