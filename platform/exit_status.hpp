#pragma once

/// The program's exit statuses. Users' scripts rely on these numbers.
namespace tinbench::status {

constexpr int fine = 0;
constexpr int wrong = 1;
constexpr int bad_input = 2;
constexpr int slower = 3;
constexpr int not_measured = 4;

}  // namespace tinbench::status
