#include "semantics/concrete/operations.hpp"

#include <algorithm>
#include <cmath>
#include <stdexcept>

#include "semantics/concrete/circuits/circuit.hpp"
#include "semantics/concrete/values/list_operations.hpp"
#include "semantics/concrete/values/number_theory.hpp"

namespace pqm::concrete {
namespace {

/// The sign is settled apart, because a huge exponent loses its parity as a double.
double power(double base, const Natural& exponent) {
  const double magnitude = std::pow(std::abs(base), exponent.toDouble());
  return exponent.isOdd() ? std::copysign(magnitude, base) : magnitude;
}

Value pushed(Value list, core::ListEnd end, Value element) {
  List::edit(list).push(end, std::move(element));
  return list;
}

Value reversed(Value list) {
  List::edit(list).reverse();
  return list;
}

Value sliced(Value list, const Natural& from, const Natural& to) {
  List::edit(list).narrow(from, to);
  return list;
}

}  // namespace

Value computePure(core::Operation operation, std::span<Value> operands) {
  using enum core::Operation;
  const auto nat = [&](std::size_t index) { return operands[index].asNat(); };
  const auto real = [&](std::size_t index) { return operands[index].asReal(); };
  const auto list = [&]() -> const List& { return List::in(operands[0]); };
  const auto take = [&](std::size_t index) { return std::move(operands[index]); };
  switch (operation) {
    case Add: return Value::natural(nat(0) + nat(1));
    case Subtract: return Value::natural(nat(0) - nat(1));
    case Multiply: return Value::natural(nat(0) * nat(1));
    case Divide: return Value::natural(nat(0) / nat(1));
    case Remainder: return Value::natural(nat(0) % nat(1));
    case Power: return Value::natural(nat(0).toThePower(nat(1)));
    case Min: return take(nat(0) < nat(1) ? 0 : 1);
    case Max: return take(nat(0) < nat(1) ? 1 : 0);
    case CeilDivide: return Value::natural((nat(0) + nat(1) - Natural(1)) / nat(1));
    case Gcd: return Value::natural(gcd(nat(0), nat(1)));
    case PowerMod: return Value::natural(powerMod(nat(0), nat(1), nat(2)));
    case BitAnd: return Value::natural(bitAnd(nat(0), nat(1)));
    case BitOr: return Value::natural(nat(0) + nat(1) - bitAnd(nat(0), nat(1)));
    case BitXor: return Value::natural(nat(0) + nat(1) - Natural(2) * bitAnd(nat(0), nat(1)));
    case ShiftLeft: return Value::natural(shiftedLeft(nat(0), nat(1)));
    case ShiftRight: return Value::natural(shiftedRight(nat(0), nat(1)));
    case Popcount: return Value::natural(popcount(nat(0)));
    case FloorSqrt: return Value::natural(floorSqrt(nat(0)));
    case Log2: return Value::natural(Natural(nat(0).bitLength() - 1));
    case CeilLog2: return Value::natural(Natural((nat(0) - Natural(1)).bitLength()));

    case TestBit: return Value::boolean(shiftedRight(nat(0), nat(1)).isOdd());
    case Equal: return Value::boolean(nat(0) == nat(1));
    case NotEqual: return Value::boolean(nat(0) != nat(1));
    case Less: return Value::boolean(nat(0) < nat(1));
    case LessOrEqual: return Value::boolean(nat(0) <= nat(1));
    case Greater: return Value::boolean(nat(0) > nat(1));
    case GreaterOrEqual: return Value::boolean(nat(0) >= nat(1));
    case Not: return Value::boolean(!operands[0].asBool());
    case Equivalent: return Value::boolean(operands[0].asBool() == operands[1].asBool());

    case RealAdd: return Value::real(real(0) + real(1));
    case RealSubtract: return Value::real(real(0) - real(1));
    case RealMultiply: return Value::real(real(0) * real(1));
    case RealDivide: return Value::real(real(0) / real(1));
    case RealPower: return Value::real(std::pow(real(0), real(1)));
    case RealPowerNat: return Value::real(power(real(0), nat(1)));
    case RealNegate: return Value::real(-real(0));
    case ToReal: return Value::real(nat(0).toDouble());
    case RealFloor: return Value::real(std::floor(real(0)));
    case RealCeil: return Value::real(std::ceil(real(0)));
    case Sqrt: return Value::real(std::sqrt(real(0)));
    case Sin: return Value::real(std::sin(real(0)));
    case Cos: return Value::real(std::cos(real(0)));
    case Asin: return Value::real(std::asin(real(0)));
    case Acos: return Value::real(std::acos(real(0)));
    case Atan: return Value::real(std::atan(real(0)));
    case Exp: return Value::real(std::exp(real(0)));
    case Lg: return Value::real(std::log2(real(0)));
    case Ln: return Value::real(std::log(real(0)));
    case Floor: return Value::natural(Natural(mpz_class(std::max(std::floor(real(0)), 0.0))));
    case Ceil: return Value::natural(Natural(mpz_class(std::max(std::ceil(real(0)), 0.0))));

    case Left: return Value::injection(core::Side::Left, take(0));
    case Right: return Value::injection(core::Side::Right, take(0));

    case MakeList: return listOf(operands);
    case Cons: return pushed(take(1), core::ListEnd::Front, take(0));
    case Snoc: return pushed(take(0), core::ListEnd::Back, take(1));
    case Concat: return concatenate(take(0), take(1));
    case Range: return List::range(nat(0), nat(1));
    case SteppedRange: return steppedRange(nat(0), nat(1), nat(2));
    case Flatten: return flatten(take(0));
    case Replicate: return List::repeat(nat(0), take(1));
    case Split: return split(nat(0), take(1));
    case Zip: return zip(take(0), take(1));
    case Unzip: return unzip(take(0));
    case Reverse: return reversed(take(0));
    case Length: return Value::natural(list().length());
    case Index: return list().at(nat(1));
    case Slice: return sliced(take(0), nat(1), nat(2));
    case Sum: return Value::natural(sumOf(list()));
    case Maximum: return Value::natural(maximumOf(list()));

    case Inverse: return Circuit::in(operands[0]).inverse();
    case Controlled: return Circuit::in(operands[0]).withControl(WireKind::Qubit);
    case Conditional: return Circuit::in(operands[0]).withControl(WireKind::Bit);
    case ConditionalOn:
      return Circuit::in(operands[0])
          .withCondition(operands[1], operands.size() > 2 ? std::optional(nat(2)) : std::nullopt);
    case Barrier: return Circuit::barrier(operands[0]);
    case Dynlift:
    case ReadBit:
    case External: break;
  }
  throw std::logic_error("the operation needs the state of a run");
}

}  // namespace pqm::concrete
