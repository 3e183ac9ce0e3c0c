using TableCheck.IL;

namespace TableCheck.Source;

/// <summary>
/// The calls of one method, or the reads of one table. A statement may hold several, and only their order tells them apart.
/// </summary>
/// <param name="all">Every instruction of this kind, in the order of the assembly.</param>
/// <param name="names">What the method or the table may be called in the source.</param>
/// <param name="isCall">Which of the two it is.</param>
internal sealed class ExpressionKind(IEnumerable<CodePoint> all, string[] names, bool isCall)
{
    private Dictionary<CodePoint, int>? ordinals;

    public string[] Names => names;

    public bool IsCall => isCall;

    /// <summary>How many of this kind come before it in its statement or, without symbols, in its member.</summary>
    public int OrdinalOf(CodePoint point, Func<CodePoint, Statement?> statementOf) =>
        (ordinals ??= Number(statementOf)).GetValueOrDefault(point);

    private static object ScopeOf(CodePoint point, Statement? statement) =>
        statement is null
            ? (point.Method.Owner.Written, point.Method.WrittenName, point.Method.IsNestedFunction)
            : (point.Method, statement);

    private Dictionary<CodePoint, int> Number(Func<CodePoint, Statement?> statementOf) =>
        all.Distinct()
            .GroupBy(point => ScopeOf(point, statementOf(point)))
            .SelectMany(scope => scope.Select((point, ordinal) => (point, ordinal)))
            .ToDictionary(entry => entry.point, entry => entry.ordinal);
}
