using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// The overloads that make a collection out of items or out of another collection. <see cref="Factories"/> does the making.
/// </summary>
internal static class FactoryModels
{
    public const string Items = "IEnumerable<T>";
    public const string Pairs = "IEnumerable<KeyValuePair<T, T>>";
    public const string Equality = "IEqualityComparer<T>";
    public const string Order = "IComparer<T>";
    public const string KeyOf = $"{Items}, Func<T, T>";
    public const string KeyAndValueOf = $"{Items}, Func<T, T>, Func<T, T>";
    private const string PairSpan = "ReadOnlySpan<KeyValuePair<T, T>>";

    /// <summary>Constructors, and the copies that a collection makes of itself.</summary>
    public static Model? FindInstance(MethodRef method) =>
        method.Overload switch
        {
            (".ctor", "" or "T" or "int" or "int, int" or Items or Pairs or "IDictionary<T, T>") => Factories.Build,
            (".ctor", Equality or $"int, {Equality}" or $"int, int, {Equality}" or $"{Items}, {Equality}" or $"{Pairs}, {Equality}") =>
                Factories.Build,
            (".ctor", $"int, {Pairs}, {Equality}" or $"IDictionary<T, T>, {Equality}") => Factories.Build,
            (".ctor", Order or $"int, {Order}" or $"{Items}, {Order}" or $"IDictionary<T, T>, {Order}") => Factories.Build,
            ("ToArray" or "ToBuilder" or "ToImmutable", "") => Factories.Convert,
            _ => null,
        };

    public static Model? FindStatic(MethodRef method) =>
        method.Overload switch
        {
            ("Create", "" or "T" or "T, T" or "T, T, T" or "T, T, T, T" or "T[]" or "Span<T>" or "ReadOnlySpan<T>" or PairSpan) =>
                Factories.Build,
            ("Create", Equality or $"{Equality}, T" or $"{Equality}, T[]" or $"{Equality}, ReadOnlySpan<T>" or $"{Equality}, {PairSpan}") =>
                Factories.Build,
            ("Create", Order or $"{Order}, T" or $"{Order}, T[]" or $"{Order}, ReadOnlySpan<T>") => Factories.Build,
            ("Create", "T[], int, int" or "ImmutableArray<T>, int, int") => ListModels.GetRange,
            (
                "CreateRange",
                Items
                    or Pairs
                    or $"{Equality}, {Items}"
                    or $"{Equality}, {Pairs}"
                    or $"{Order}, {Items}"
                    or $"{Order}, {Pairs}"
            ) => Factories.Build,
            ("CreateRangeWithOverwrite", PairSpan or $"{Equality}, {PairSpan}") => Factories.Build,
            ("CreateRange", "ImmutableArray<T>, Func<T, T>") => RowEdits.ConvertAll,
            ("CreateBuilder", "" or "int" or Equality or Order) => Factories.Build,
            ("CreateCollection" or "CreateSet", "ReadOnlySpan<T>") => Factories.Build,
            ("ToImmutableArray" or "ToImmutableList" or "ToImmutableHashSet" or "ToImmutableSortedSet", "Builder<T>")
            or ("ToImmutableDictionary" or "ToImmutableSortedDictionary", "Builder<T, T>") => Factories.Convert,
            ("ToImmutableArray", Items or "Span<T>" or "ReadOnlySpan<T>") or ("ToImmutableList", Items) => Factories.Build,
            ("ToImmutableHashSet" or "ToFrozenSet", Items or $"{Items}, {Equality}")
            or ("ToImmutableSortedSet", Items or $"{Items}, {Order}") => Factories.Build,


            ("ToImmutableDictionary" or "ToFrozenDictionary", Pairs or KeyOf or KeyAndValueOf)
            or
            (
                "ToImmutableDictionary"
                    or "ToFrozenDictionary",
                $"{Pairs}, {Equality}"
                    or $"{KeyOf}, {Equality}"
                    or $"{KeyAndValueOf}, {Equality}"
            )
            or ("ToImmutableSortedDictionary", Pairs or KeyAndValueOf or $"{Pairs}, {Order}" or $"{KeyAndValueOf}, {Order}") =>
                Factories.Build,
            _ => null,
        };
}
