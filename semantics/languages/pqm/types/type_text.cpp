#include "semantics/languages/pqm/types/type_text.hpp"

#include <cstdint>
#include <utility>

#include "semantics/source/text.hpp"

namespace pqm::types {
namespace {

/// How tightly the form of a type binds, loosest first.
enum class Level : std::uint8_t { Function, Sum, Product, Prefix, Postfix };

class Printer {
 public:
  explicit Printer(Language language) : isPq_(language == Language::Pq) {}

  std::string finish() && { return text_.size() > kLongest ? text_ + "..." : std::move(text_); }

  void print(Type* type, const Stated& stated, Level context) {
    if (text_.size() > kLongest) return;
    type = resolved(type);
    const bool needsBrackets = levelOf(*type, stated) < context;
    if (needsBrackets) text_ += '(';
    printBare(*type, stated);
    if (needsBrackets) text_ += ')';
  }

 private:
  static constexpr std::size_t kLongest = 2000;

  Level levelOf(const Type& type, const Stated& stated) const {
    switch (type.kind) {
      case Kind::Function:
      case Kind::Forall: return Level::Function;
      case Kind::Sum: return Level::Sum;
      case Kind::Product:
      case Kind::Rest: return isPq_ ? Level::Postfix : Level::Product;
      case Kind::Bang: return Level::Prefix;
      case Kind::List: return isPq_ || stated.size() == nullptr ? Level::Prefix : Level::Postfix;
      default: return Level::Postfix;
    }
  }

  void printBare(const Type& type, const Stated& stated) {
    const auto prefix = [&](std::string_view opening, Level level) {
      text_ += opening;
      print(type.first, stated.first(type.kind), level);
    };
    const auto infix = [&](std::string_view opening, Level left, std::string_view between, Level right) {
      prefix(opening, left);
      text_ += between;
      print(type.second, stated.second(type.kind), right);
    };
    switch (type.kind) {
      case Kind::Qubit: text_ += "Qubit"; break;
      case Kind::Bit: text_ += "Bit"; break;
      case Kind::Unit: text_ += isPq_ ? "()" : "Unit"; break;
      case Kind::Bool: text_ += "Bool"; break;
      case Kind::Nat: text_ += "Nat"; break;
      case Kind::Real: text_ += "Real"; break;
      case Kind::Variable: text_ += *type.name; break;
      case Kind::Unknown:
        text_ += type.need == Need::Number || type.need == Need::Comparable ? "Nat" : "_";
        break;
      case Kind::List: printList(type, stated); break;
      case Kind::Bang: prefix("!", Level::Prefix); break;
      case Kind::Forall:
        text_ += "forall ";
        text_ += stated.indexName().empty() ? "_" : stated.indexName();
        prefix(". ", Level::Function);
        break;
      case Kind::Function: infix("", Level::Sum, " -o ", Level::Function); break;
      case Kind::Sum: infix("", Level::Product, " + ", Level::Sum); break;
      case Kind::Circ:
        infix("Circ(", Level::Function, ", ", Level::Function);
        text_ += ')';
        break;
      case Kind::Product:
      case Kind::Rest:
        if (isPq_) {
          infix(type.kind == Kind::Product ? "(" : "", Level::Function, ", ", Level::Function);
          if (type.kind == Kind::Product) text_ += ')';
        } else {
          infix("", Level::Prefix, " * ", Level::Product);
        }
        break;
    }
  }

  void printList(const Type& list, const Stated& stated) {
    const Stated element = stated.first(Kind::List);
    if (stated.size() == nullptr) {
      text_ += "List ";
      print(list.first, element, Level::Prefix);
    } else if (isPq_) {
      text_ += "List[";
      text_ += stated.indexName();
      text_ += '<' + onOneLine(stated.size()->span) + "] ";
      print(list.first, element, Level::Prefix);
    } else {
      print(list.first, element, Level::Postfix);
      text_ += '[' + onOneLine(stated.size()->span) + ']';
    }
  }

  bool isPq_;
  std::string text_;
};

}  // namespace

std::string textOf(Type* type, Language language, const Stated& stated) {
  Printer printer(language);
  printer.print(type, stated, Level::Function);
  return std::move(printer).finish();
}

}  // namespace pqm::types
