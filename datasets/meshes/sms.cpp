#include <algorithm>
#include <array>

#include "datasets/io/input.hpp"
#include "datasets/meshes/mesh_formats.hpp"
#include "datasets/meshes/numbered_mesh.hpp"
#include "datasets/text/strings.hpp"

namespace tinbench {
namespace {

struct ElementCard {
  std::string_view name;
  std::size_t nodes;
  std::size_t corners;
};

constexpr std::array element_cards{ElementCard{"E2L", 2, 2}, ElementCard{"E3L", 3, 2},
                                   ElementCard{"E3T", 3, 3}, ElementCard{"E6T", 6, 3},
                                   ElementCard{"E4Q", 4, 4}, ElementCard{"E8Q", 8, 4},
                                   ElementCard{"E9Q", 9, 4}};

void read_element_card(Tokens& tokens, const ElementCard& card, NumberedMesh& mesh) {
  std::vector<std::int64_t> numbers(card.nodes + 1);
  for (std::int64_t& number : numbers) {
    tokens.stay_on_line("a node's number");
    number = tokens.integer("a node's number");
  }
  numbers.erase(numbers.begin());  // The element's own.
  // In a quadratic element, corners and midside nodes alternate.
  for (std::size_t k = 1; card.nodes > card.corners && k < card.corners; ++k)
    std::swap(numbers[k], numbers[2 * k]);
  mesh.add_element(numbers, card.corners);
}

void read_node_card(Tokens& tokens, NumberedMesh& mesh) {
  mesh.add_number(tokens.integer("a node's number"));
  const Point p = tokens.point();
  tokens.stay_on_line("z");
  mesh.mesh().add(p, tokens.number("z"));
}

}  // namespace

Dataset parse_2dm(std::string bytes, const std::string& file) {
  const std::string text = decode_text(std::move(bytes), file);
  Tokens tokens(text, file);
  NumberedMesh mesh(tokens);
  // Elements usually stand before their nodes, which a first pass reads.
  for (const bool wants_nodes : {true, false}) {
    tokens = Tokens(text, file);
    tokens.expect("MESH2D");
    for (tokens.skip_line(); !tokens.at_end(); tokens.skip_line()) {
      const std::string_view name = tokens.word("a card");
      const auto* card = std::ranges::find(element_cards, name, &ElementCard::name);
      if (name == "ND") {
        if (wants_nodes) read_node_card(tokens, mesh);
      } else if (card != element_cards.end()) {
        if (!wants_nodes) read_element_card(tokens, *card, mesh);
      } else if (name.find_first_not_of("ABCDEFGHIJKLMNOPQRSTUVWXYZ_23") !=
                     std::string_view::npos ||
                 name.size() < 2 || name == "MESH2D" || name[1] <= '9') {
        tokens.fail(excerpt(name) + " is no card of a 2DM mesh");
      } else if (wants_nodes) {
        mesh.mesh().leave_out(name == "NS" ? "line* of node strings" : "line* of other cards");
      }
    }
  }
  mesh.mesh().extra_attributes.emplace_back("materials");
  return std::move(mesh).take();
}

}  // namespace tinbench
