#include "analyzer/driver/values.hpp"

#include <numbers>

#include <gtest/gtest.h>

namespace pqm {
namespace {

using Kind = core::DatumKind;

ParameterText parameterOf(std::string_view assignment) {
  std::vector<ParameterText> parameters;
  addParameter(parameters, assignment);
  return parameters.front();
}

std::vector<std::string> metricsIn(std::string_view names) {
  std::vector<std::string> metrics;
  addMetrics(metrics, names);
  return metrics;
}

TEST(TypedValues, NumbersAreReadAsPeopleTypeThem) {
  const std::map<std::string, long> numbers{
      {"8", 8},        {" 010 ", 10},     {"1_000", 1000},   {"1e6", 1000000}, {"2.5E+3", 2500},
      {"8.0", 8},      {"2^20", 1048576}, {"2 ^ 5 - 1", 31}, {"1e3+1", 1001},  {"+8", 8},
      {"2**10", 1024}, {"1 + 3*2^4", 49}, {"2^3^2", 512},    {"1^1e30", 1},    {"0^0", 1}};
  for (const auto& [text, number] : numbers) EXPECT_EQ(parseNatural(text), number) << text;
  EXPECT_EQ(parseNatural("2^100"), mpz_class(1) << 100);
}

TEST(TypedValues, WhatIsNoNaturalNumberIsRefused) {
  for (const char* text :
       {"", "-1", "1.5", "1e-3", "1-2", "2^", "n", "1 000", "1,000", "1.000", "2***2", "2*", "e3"}) {
    EXPECT_EQ(parseNatural(text), std::nullopt) << text;
  }
  EXPECT_THROW(parseWord("--fuel", "2^64"), DiagnosticError);
}

TEST(TypedValues, VastNumbersMeetALimit) {
  for (const char* text : {"9^999999999999", "9^9^9^9", "1e1000000", "3^999999", "2^600000*2^600000"}) {
    try {
      parseNatural(text);
      ADD_FAILURE() << text;
    } catch (const DiagnosticError& error) {
      EXPECT_EQ(error.diagnostic().code, Code::Limit) << text;
    }
  }
}

TEST(TypedValues, PastedSpacesAndLineEndsMeanNothing) {
  EXPECT_EQ(parseWord("--fuel", "\u00A01e6\r"), 1'000'000U);
  EXPECT_EQ(metricsIn("qubits,\u00A0T\r\n"), (std::vector<std::string>{"qubits", "T"}));
  EXPECT_EQ(parseOutcomes("0\u00A01\r"), (std::vector{false, true}));
  EXPECT_EQ(parseArgument(parameterOf("n = 3×4 − 1\r"), Kind::Nat), Argument(mpz_class(11)));
}

TEST(TypedValues, AParameterIsReadByItsType) {
  EXPECT_EQ(parameterOf(" n\u00A0= 8").name, "n");
  EXPECT_EQ(parseArgument(parameterOf("n = 1"), Kind::Nat), Argument(mpz_class(1)));
  EXPECT_EQ(parseArgument({"fast", "true"}, Kind::Bool), Argument(true));
  EXPECT_EQ(parseArgument({"theta", "-2.5e-1"}, Kind::Real), Argument(-0.25));
  EXPECT_EQ(parseArgument({"theta", "-3*pi / 4"}, Kind::Real), Argument(-3 * std::numbers::pi / 4));
  EXPECT_EQ(parseArgument({"fast", "FALSE"}, Kind::Bool), Argument(false));
  EXPECT_THROW(parameterOf("n"), DiagnosticError);
  EXPECT_THROW(parseArgument({"fast", "2"}, Kind::Bool), DiagnosticError);
  for (const char* text : {"nan", "0,5", "pi/0", "2pi", "1e200*1e200", "pi*"})
    EXPECT_THROW(parseArgument({"theta", text}, Kind::Real), DiagnosticError) << text;
}

TEST(TypedValues, ListsAllowSpacesAndATrailingComma) {
  EXPECT_EQ(metricsIn("qubits, T,"), (std::vector<std::string>{"qubits", "T"}));
  EXPECT_EQ(parseData("true, 0,2^4"), (std::vector<mpz_class>{1, 0, 16}));
  EXPECT_EQ(parseOutcomes("01 1"), (std::vector{false, true, true}));
  EXPECT_THROW(metricsIn(""), DiagnosticError);
  EXPECT_THROW(parseOutcomes("012"), DiagnosticError);
}

}  // namespace
}  // namespace pqm
