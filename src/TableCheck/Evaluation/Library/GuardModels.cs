using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>The platform's checks of arguments, which throw or do nothing.</summary>
internal static class GuardModels
{
    public static Model? Find(MethodRef method) =>
        method.Overload switch
        {
            ("ThrowIfNull", "object, string") => call => call[0] == Null.Assumed ? null : Verdict(call, Lattice.IsNull(call[0])),
            ("ThrowIfZero", "T, string") => call => Verdict(call, Order(call, Number.Of(0)), order => order == 0),
            ("ThrowIfNegative", "T, string") => call => Verdict(call, Order(call, Number.Of(0)), order => order < 0),
            ("ThrowIfNegativeOrZero", "T, string") => call => Verdict(call, Order(call, Number.Of(0)), order => order <= 0),
            ("ThrowIfEqual", "T, T, string") => call => Verdict(call, Order(call, call[1]), order => order == 0),
            ("ThrowIfNotEqual", "T, T, string") => call => Verdict(call, Order(call, call[1]), order => order != 0),
            ("ThrowIfGreaterThan", "T, T, string") => call => Verdict(call, Order(call, call[1]), order => order > 0),
            ("ThrowIfGreaterThanOrEqual", "T, T, string") => call => Verdict(call, Order(call, call[1]), order => order >= 0),
            ("ThrowIfLessThan", "T, T, string") => call => Verdict(call, Order(call, call[1]), order => order < 0),
            ("ThrowIfLessThanOrEqual", "T, T, string") => call => Verdict(call, Order(call, call[1]), order => order <= 0),
            _ => null,
        };

    private static int? Order(Call call, Value other) =>
        (call[0], other, call.TypeArgument(0).Storage) is (Number left, Number right, not 0 and var type)
            ? left.As(type).CompareTo(right.As(type))
            : null;

    private static Value? Verdict(Call call, int? order, Func<int, bool> refuses) =>
        Verdict(call, order is null ? null : refuses(order.Value));

    private static Value? Verdict(Call call, bool? refuses) =>
        refuses switch
        {
            true => call.Throws("its argument fails the check"),
            false => Call.Done,
            null => null,
        };
}
