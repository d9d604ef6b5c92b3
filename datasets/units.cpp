#include "datasets/units.hpp"

#include <array>

#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

struct KnownUnit {
  std::string_view name;
  double metres;
  int code;
  std::string_view spellings;
};

constexpr std::array known_units{
    KnownUnit{"metre", 1, 9001, "m metre meter metres meters"},
    KnownUnit{"foot", 0.3048, 9002,
              "ft foot feet ift intft intlft ftintl internationalfoot internationalfeet "
              "footinternational"},
    KnownUnit{"US survey foot", 1200.0 / 3937, 9003,
              "usft ftus sft usfoot usfeet footus feetus ussurveyft ussurveyfoot ussurveyfeet "
              "surveyfoot surveyfeet"},
    KnownUnit{"millimetre", 0.001, 1025, "mm millimetre millimeter millimetres millimeters"},
    KnownUnit{"centimetre", 0.01, 1033, "cm centimetre centimeter centimetres centimeters"},
    KnownUnit{"decimetre", 0.1, 0, "dm decimetre decimeter decimetres decimeters"},
    KnownUnit{"kilometre", 1000, 9036, "km kilometre kilometer kilometres kilometers"},
    KnownUnit{"inch", 0.0254, 0, "in inch inches"},
    KnownUnit{"yard", 0.9144, 9096, "yd yard yards"},
    KnownUnit{"fathom", 1.8288, 9014, "fathom fathoms"},
    KnownUnit{"mile", 1609.344, 9093, "mi mile miles"}};

bool is_digit(char c) { return c >= '0' && c <= '9'; }

/// Runs of letters and runs of digits, in lower case.
std::vector<std::string> words_of(std::string_view text) {
  std::vector<std::string> words;
  bool open = false;
  for (const char c : lower_case(text)) {
    const bool counts = is_digit(c) || (c >= 'a' && c <= 'z') || (c & 0x80) != 0;
    if (counts && (!open || is_digit(c) != is_digit(words.back().back()))) words.emplace_back();
    if (counts) words.back() += c;
    open = counts;
  }
  return words;
}

/// A datum's name in full and by its initials, with years in two digits and without the geoid
/// model or unit that may follow.
std::array<std::string, 2> datum_keys(std::string_view name) {
  std::vector<std::string> words = words_of(name.substr(0, name.find('(', 1)));
  std::erase(words, "of");
  const auto ends = [](const std::string& w) {
    return w == "geoid" || w == "depth" || !unit_named(w).name.empty();
  };
  if (!words.empty()) words.erase(std::find_if(words.begin() + 1, words.end(), ends), words.end());
  if (words.size() > 1 && words.back() == "height") words.pop_back();
  std::array<std::string, 2> keys;
  for (const std::string& word : words) {
    const std::string whole = is_digit(word[0]) && word.size() == 4 ? word.substr(2) : word;
    keys[0] += whole;
    keys[1] += is_digit(word[0]) ? whole : word.substr(0, 1);
  }
  for (const auto& [full, usual] : {std::pair("helsinki60", "n60"),
                                    {"helsinki43", "n43"},
                                    {"deutscheshaupthoehennetz16", "dhhn16"},
                                    {"deutscheshaupthoehennetz92", "dhhn92"},
                                    {"norwaynormalnull00", "nn00"},
                                    {"nivellementgeneraldelafranceign69", "ngfign69"},
                                    {"ign69", "ngfign69"}}) {
    if (keys[0] == full) keys[0] = usual;
  }
  return keys;
}

}  // namespace

Unit unit_named(std::string_view spelling) {
  const std::string key = join(words_of(spelling), "");
  for (const KnownUnit& unit : known_units) {
    if (std::ranges::count(split(unit.spellings, ' '), key) > 0)
      return {std::string(unit.name), unit.metres};
  }
  return {};
}

Unit unit_with_code(int code) {
  const auto* unit = std::ranges::find(known_units, code, &KnownUnit::code);
  if (code == 0 || unit == known_units.end()) return {};
  return {std::string(unit->name), unit->metres};
}

int epsg_code(const Unit& unit) {
  for (const KnownUnit& known : known_units) {
    if (is_same_unit(unit, {"", known.metres})) return known.code;
  }
  return 0;
}

bool is_same_datum(std::string_view a, std::string_view b) {
  const auto is_ellipsoid = [](std::string_view name) {
    return lower_case(name).find("ellipsoid") != std::string::npos;
  };
  if (is_ellipsoid(a) && is_ellipsoid(b)) return true;
  const auto [a_full, a_initials] = datum_keys(a);
  const auto [b_full, b_initials] = datum_keys(b);
  return a_full == b_full || a_full == b_initials || a_initials == b_full;
}

}  // namespace tinbench
