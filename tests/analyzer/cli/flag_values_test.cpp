#include "analyzer/cli/flag_values.hpp"

#include <gtest/gtest.h>

namespace pqm {
namespace {

using Kind = core::Parameter::Kind;

TEST(FlagValues, NumbersAreReadAsPeopleTypeThem) {
  const std::map<std::string, long> numbers{{"8", 8},          {" 010 ", 10},     {"1_000", 1000},
                                            {"1e6", 1000000},  {"2.5E+3", 2500},  {"8.0", 8},
                                            {"2^20", 1048576}, {"2 ^ 5 - 1", 31}, {"1e3+1", 1001}};
  for (const auto& [text, number] : numbers) EXPECT_EQ(parseNatural(text), number) << text;
  EXPECT_EQ(parseNatural("2^100"), mpz_class(1) << 100);
}

TEST(FlagValues, WhatIsNoNaturalNumberIsRefused) {
  for (const char* text :
       {"", "-1", "1.5", "1e-3", "1-2", "2^", "n", "1 000", "1,000", "1.000", "2^2^2", "e3"}) {
    EXPECT_EQ(parseNatural(text), std::nullopt) << text;
  }
  EXPECT_THROW(parseNatural("9^999999999999"), DiagnosticError);
  EXPECT_THROW(parseWord("--fuel", "2^64"), DiagnosticError);
}

TEST(FlagValues, AParameterIsReadByItsType) {
  EXPECT_EQ(parseParameterFlag(" n\u00A0= 8").name, "n");
  EXPECT_EQ(parseArgument(parseParameterFlag("n = 1"), Kind::Nat), Argument(mpz_class(1)));
  EXPECT_EQ(parseArgument({"fast", "true"}, Kind::Bool), Argument(true));
  EXPECT_EQ(parseArgument({"theta", "-2.5e-1"}, Kind::Real), Argument(-0.25));
  EXPECT_THROW(parseParameterFlag("n"), DiagnosticError);
  EXPECT_THROW(parseArgument({"fast", "2"}, Kind::Bool), DiagnosticError);
  EXPECT_THROW(parseArgument({"theta", "nan"}, Kind::Real), DiagnosticError);
}

TEST(FlagValues, ListsAllowSpacesAndATrailingComma) {
  EXPECT_EQ(splitList("--metrics", "qubits, T,"), (std::vector<std::string>{"qubits", "T"}));
  EXPECT_EQ(parseData("true, 0,2^4"), (std::vector<mpz_class>{1, 0, 16}));
  EXPECT_EQ(parseOutcomes("01 1"), (std::vector{false, true, true}));
  EXPECT_THROW(splitList("--metrics", ""), DiagnosticError);
  EXPECT_THROW(parseOutcomes("012"), DiagnosticError);
}

}  // namespace
}  // namespace pqm
