#include <sys/mman.h>

#include "harness/profile/callgrind.hpp"
#include "harness/profile/difference.hpp"
#include "harness/profile/perf.hpp"
#include "platform/event_counter.hpp"
#include "tests/support/testing.hpp"

namespace tinbench::test {
namespace {

using profile::Profile;

/// Each stack is given outermost first.
Profile profile_of(const std::vector<std::pair<std::vector<std::string>, double>>& stacks) {
  Profile made;
  for (const auto& [names, cost] : stacks) {
    std::vector<profile::Frame> frames;
    for (const std::string& name : names) frames.insert(frames.begin(), {name, "mine.so"});
    made.add(frames, cost);
  }
  return made;
}

}  // namespace

TEST_CASE("symbols become short names") {
  const auto [symbol, name] = GENERATE(table<std::string, std::string>(
      {{"main", "main"},
       {"_ZN12_GLOBAL__N_14flipEi.isra.0", "flip"},
       {"_ZN4mesh6insertIdEEvT_", "mesh::insert"},
       {"_ZNK4mesh4EdgeltERKS0_", "mesh::Edge::operator<"},
       {"_ZNK4mesh4LessclEii", "mesh::Less::operator()"},
       {"_ZZ5buildvENKUliE_clEi", "build::{lambda#1}"},
       {"_ZNSt17_Function_handlerIFvmmEZ5buildvEUlmmE_E9_M_invokeERKSt9_Any_dataOmS6_",
        "build::{lambda#1}"},
       {"_Znwm", "operator new"},
       {"memcpy@@GLIBC_2.14", "memcpy"},
       {"_ZN4mine4walk17h0123456789abcdefE", "mine::walk"},
       {"", profile::no_symbol}}));
  CHECK(profile::short_name(symbol) == name);
}

TEST_CASE("of perf's samples, only those in a timed region count") {
  const Profile read = profile::parse_perf_script(
      "  10.5: \n\t  11 early (/a b/mine.so)\n\n"
      "  11.5: \n\t  22 __memmove_avx (/usr/lib/libc.so.6)\n\t  33 copy (/a b/mine.so)\n\n"
      "  11.6: \n\t  44 [unknown] (/a b/mine.so)\n\n"
      "  12.5: \n\t  55 late (/a b/mine.so)\n",
      std::array{TimedRegion{11, 12}});
  CHECK(read.total() == 2);
  CHECK(read.costs().at({{"copy"}, "__memmove_avx"}) == 1);
  CHECK(read.stripped_files() == std::set<std::string>{"/a b/mine.so"});
}

TEST_CASE("callgrind's costs of calls are not counted twice") {
  const profile::Dump dump = profile::parse_callgrind(
      "pid: 7\npart: 2\ndesc: Trigger: --dump-before=getsid\nevents: Ir\nsummary: 130\n\n"
      "ob=(1) /mine.so\nfn=(1) outer\n0 20\ncfn=(2) inner'outer\ncalls=3 0\n0 100\n+1 10\n\n"
      "fn=(2)\n0 100\n\ntotals: 130\n");
  CHECK((dump.process == 7 && dump.part == 2 && dump.ended_by == "getsid"));
  CHECK(dump.profile.total() == 130);
  CHECK(dump.profile.costs().at({{"outer", "inner"}, ""}) == 100);
}

TEST_CASE("a new function bears the work that it adds, but a renamed one does not") {
  const Profile base = profile_of({{{"build", "walk"}, 50}, {{"build", "in_circle"}, 50}});
  const Profile added = profile_of({{{"build", "walk"}, 50},
                                    {{"build", "in_circle"}, 50},
                                    {{"build", "audit", "in_circle"}, 9}});
  const profile::FunctionChange first = profile::changed_functions(base, added, 0).front();
  CHECK((first.name == "audit" && first.base == 0 && first.head == Approx(0.09)));

  const Profile renamed = profile_of({{{"make", "walk"}, 59}, {{"make", "in_circle"}, 50}});
  CHECK(profile::changed_functions(base, renamed, 0).front().name == "walk");
}

TEST_CASE("a flame graph has room for what either side spends") {
  const reports::FlameGraph graph =
      profile::flame_graph(profile_of({{{"a", "gone"}, 20}, {{"a"}, 80}}),
                           profile_of({{{"a", "new"}, 30}, {{"a"}, 80}}));
  REQUIRE(graph.frames.size() == 4);
  CHECK((graph.frames[0].width == Approx(1.3) && graph.frames[0].head == Approx(1.1)));
  CHECK((graph.frames[2].name == "gone" && graph.frames[2].depth == 2));
}

TEST_CASE("an event counter counts, where the machine has any") {
  constexpr std::size_t pages = 300;
  const auto page = static_cast<std::size_t>(sysconf(_SC_PAGESIZE));
  const EventCounter faults(EventCounter::Event::page_faults);
  auto* bytes = static_cast<volatile char*>(
      mmap(nullptr, pages * page, PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0));
  for (std::size_t i = 0; i < pages; ++i) bytes[i * page] = 1;
  const std::uint64_t count = faults.count();
  munmap(const_cast<char*>(bytes), pages * page);
  if (count == 0)
    WARN("this machine lets no process count events");
  else
    CHECK((count >= pages && count < 2 * pages));
}

}  // namespace tinbench::test
