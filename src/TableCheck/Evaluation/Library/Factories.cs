using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// Makes collections for the overloads that have this model. The result's type says what is made, and each parameter's what it is for.
/// </summary>
internal static class Factories
{
    public static Value Empty(Run run, TypeSig type) =>
        CollectionTypes.IsKeyed(type)
            ? NewKeyed(run, type, ComparerModels.DefaultOf(type))
            : run.Sequences.New(MutabilityOf(type), type.Element, []);

    /// <summary>A new collection, with the comparer that is given or else the default one.</summary>
    public static Value? Build(Call call) => Build(call, null);

    /// <summary>A collection in another form, such as its builder, with the comparer that it has.</summary>
    public static Value? Convert(Call call) => Build(call, (call[0] as Keyed)?.Comparison);

    public static Keyed NewKeyed(Run run, TypeSig type, KeyComparison comparison)
    {
        var keyed = new Keyed(run.Heap, MutabilityOf(type), type);
        keyed.Put(Slot.Comparer, Number.Of((int)comparison));
        if (keyed.IsPersistent || type.Name.HasPart("Concurrent") || type.Name.HasPart("Frozen") || type.Name.HasPart("FSharp"))
            run.Escapes.Mark(keyed, Slot.Unordered, KeyedCollections.NoOrder);
        return keyed;
    }

    public static Mutability MutabilityOf(TypeSig type) =>
        type.Kind == TypeKind.Vector ? Mutability.FixedSize
        : CollectionTypes.Of(type).IsMutable ? Mutability.Growable
        : Mutability.Immutable;

    private static Value? Build(Call call, KeyComparison? kept)
    {
        var parts = Parse(call);
        // The first of two numbers, like the only one beside a source, is a concurrent dictionary's number of locks.
        var hasLocks = parts.Numbers.Count == 2 || (parts.Numbers.Count == 1 && parts.Source is not null);
        if (hasLocks && parts.Numbers[0] is Number { Bits: < 1 and not -1 })
            return call.Throws("its concurrency level is not positive");
        if (parts.Numbers.Skip(hasLocks ? 1 : 0).FirstOrDefault() is Number { Bits: < 0 })
            return call.Throws("its capacity is negative");
        return CollectionTypes.IsKeyed(call.Result) ? BuildKeyed(call, parts, kept) : BuildSequence(call, parts);
    }

    private static Value? BuildKeyed(Call call, Parts parts, KeyComparison? kept)
    {
        var (run, type) = (call.Run, call.Result);
        var target = NewKeyed(run, type, kept ?? ComparerModels.ComparisonOf(parts.Comparer ?? Null.Instance, type));
        var lastWins =
            (type.Name.HasPart("Frozen") && parts.Selectors.Count == 0)
            || call.Method.Owner.Name.HasPart("FSharp")
            || call.Name.HasSuffix("WithOverwrite");
        var onRepeat =
            target.IsSet ? OnRepeat.Keep
            : lastWins ? OnRepeat.Replace
            : OnRepeat.Throw;
        var source = parts.Source ?? run.Sequences.New(Mutability.Immutable, type.Element, parts.Items);
        return KeyedCopies.AddAll(call, target, source, parts.Selectors, onRepeat) ? target : null;
    }

    private static Sequence? BuildSequence(Call call, Parts parts)
    {
        var (mutability, element) = (MutabilityOf(call.Result), call.Result.Element);
        var made = parts.Source switch
        {
            null => call.Sequences.New(mutability, element, parts.Items),
            Null when call.Name == "Create" && call.Result.ShortName == "ImmutableArray" => call.Sequences.New(mutability, element, []),
            // F# lists the entries of a map as tuples.
            Keyed { IsSet: false, Count: { } count } map when element.Name.HasPrefix("System.Tuple") && map.WhyUnknown is null =>
                call.Run.Keyed.Unordered(map, mutability, element, count),
            var source => call.RowsOf(source) is { } rows ? call.Sequences.Copy(rows, mutability, element) : null,
        };
        if (made is not null)
            Capacities.Start(call, made, parts.Numbers.FirstOrDefault());
        return made;
    }

    private static Parts Parse(Call call)
    {
        var parts = new Parts();
        for (var i = 0; i < call.Count; i++)
        {
            var declared = call.Declared(i);
            if (declared.Kind is TypeKind.TypeParameter or TypeKind.MethodParameter)
                parts.Items.Add(new Row(call[i], call.Run.Stack.SiteOf(call[i])));
            else if (declared.Primitive == PrimitiveTypeCode.Int32)
                parts.Numbers.Add(call[i]);
            else if (declared.Name.HasSuffix("Comparer`1"))
                parts.Comparer = call[i];
            else if (declared.Name.HasPrefix("System.Func`"))
                parts.Selectors.Add(call[i]);
            else
                parts.Source = call[i];
        }
        return parts;
    }

    private sealed class Parts
    {
        public Value? Source { get; set; }

        public Value? Comparer { get; set; }

        public List<Value> Items { get; } = [];

        public List<Value> Numbers { get; } = [];

        public List<Value> Selectors { get; } = [];
    }
}
