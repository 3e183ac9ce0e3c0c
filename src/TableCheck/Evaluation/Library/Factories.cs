using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// Every call that makes a collection out of items or of another collection: constructors, <c>Create</c>, <c>ToArray</c>,
/// <c>ToFrozenDictionary</c> and the rest. The result's type says what is made, and each parameter's type what it is for.
/// </summary>
internal static class Factories
{
    public static Value? Empty(Run run, TypeSig type) => CollectionTypes.IsKeyed(type)
        ? NewKeyed(run, type, KeyComparison.Exact)
        : run.Sequences.New(MutabilityOf(type), type.Element, []);

    public static Value? Build(Call call)
    {
        if (Parse(call) is not { } parts)
            return null;
        return CollectionTypes.IsKeyed(call.Result) ? BuildKeyed(call, parts) : BuildSequence(call, parts);
    }

    /// <summary>Adds an entry for each row of a source. False, with nothing added, if the rows are not known.</summary>
    public static bool AddAll(Run run, Keyed target, Value source, List<Value> selectors, OnRepeat onRepeat)
    {
        if (RowsInAnyOrder(run, source) is not { } rows)
            return false;
        // A copy that cannot change is still the table that was written out; one that can is the start of another.
        var isConversion = target.Count == 0 && (target.Mutability == Mutability.Immutable || source is not Keyed);
        foreach (var row in rows)
        {
            var item = row.Content;
            var (key, content) = selectors switch
            {
                [var keyOf] => (Call.Apply(run, keyOf, item), item),
                [var keyOf, var contentOf, ..] => (Call.Apply(run, keyOf, item), Call.Apply(run, contentOf, item)),
                _ when target.IsSet => (item, item),
                _ => (PairPart(item, "Key", "Item1"), PairPart(item, "Value", "Item2")),
            };
            var site = row.Site ?? (onRepeat == OnRepeat.Throw ? run.Frame?.Site : null);
            run.Keyed.Put(target, new(key, content, site) { Ordinal = isConversion ? 0 : -1 }, onRepeat);
        }
        if (source is Keyed keyed)
        {
            if (!keyed.KeepsOrder)
                run.Escapes.Mark(target, Slot.Unordered, KeyedCollections.NoOrder);
            if (keyed[Slot.Repeats] is Repeat repeats && selectors.Count == 0 && target[Slot.Repeats] is null)
                run.Heap.Write(target, Slot.Repeats, repeats);
        }
        return true;
    }

    public static Keyed NewKeyed(Run run, TypeSig type, KeyComparison comparison)
    {
        var keyed = new Keyed(run.Heap, MutabilityOf(type), type.Element, CollectionTypes.Of(type).Kind == CollectionKind.Set)
        {
            IsSorted = type.Name.HasPart("Sorted"),
            Comparison = comparison,
        };
        if (type.Name.HasPart("Concurrent") || type.Name.HasPart("Immutable"))
            run.Escapes.Mark(keyed, Slot.Unordered, KeyedCollections.NoOrder);
        return keyed;
    }

    public static Mutability MutabilityOf(TypeSig type) =>
        type.Kind == TypeKind.Vector ? Mutability.FixedSize
        : CollectionTypes.Of(type).IsMutable ? Mutability.Growable
        : Mutability.Immutable;

    private static Keyed? BuildKeyed(Call call, Parts parts)
    {
        var (run, type) = (call.Run, call.Result);
        var inherited = call.Method.HasThis ? (parts.Source as Keyed)?.Comparison : null;
        var target = NewKeyed(run, type, parts.Comparison ?? inherited ?? KeyComparison.Exact);
        var lastWins = (type.Name.HasPart("Frozen") && parts.Selectors.Count == 0) || call.Method.Owner.Name.HasPart("FSharp");
        var onRepeat = target.IsSet ? OnRepeat.Keep : lastWins ? OnRepeat.Replace : OnRepeat.Throw;
        var source = parts.Source ?? run.Sequences.New(Mutability.Immutable, type.Element, parts.Items);
        return AddAll(run, target, source, parts.Selectors, onRepeat) ? target : null;
    }

    private static Value? BuildSequence(Call call, Parts parts) => parts switch
    {
        { Selectors: [], Source: null } => call.Sequences.New(MutabilityOf(call.Result), call.Result.Element, parts.Items),
        { Selectors: [], Source: { } source } when call.Sequences.RowsOf(source) is { } rows =>
            call.Sequences.Copy(rows, MutabilityOf(call.Result), call.Result.Element),
        { Selectors: [var selector], Items: [], Source: { } source } when call.Sequences.RowsOf(source) is { } rows =>
            ArrayModels.ConvertAll(call, rows, selector),
        _ => null,
    };

    private static Value PairPart(Value pair, string name, string tupleName) =>
        pair is Struct known ? known[name] ?? known[tupleName] ?? new Unknown("a default pair") : Arithmetic.Unfollowed(pair, pair);

    private static List<Row>? RowsInAnyOrder(Run run, Value source)
    {
        if (source is Query { Inputs: [Keyed owner, Token { Named: KeyedPart.Keys }] })
            return run.Keyed.EntriesOf(owner)?.ConvertAll(entry => new Row(entry.Key, null));
        if (source is Keyed keyed)
            return run.Keyed.EntriesOf(keyed)?.ConvertAll(entry =>
                new Row(keyed.IsSet ? entry.Key : Struct.Pair(TypeSig.Object, entry.Key, entry.Content), entry.Site));
        return run.Sequences.RowsOf(source) is { } rows && run.Sequences.CanVisit(rows) ? [.. run.Sequences.Each(rows)] : null;
    }

    private static Parts? Parse(Call call)
    {
        var parts = new Parts();
        for (var i = 0; i < call.Count; i++)
        {
            var declared = call.Declared(i);
            if (declared.Kind is TypeKind.TypeParameter or TypeKind.MethodParameter)
                parts.Items.Add(new Row(call[i], call.Run.SiteOf(call[i])));
            else if (declared.Name.HasPart("Comparer") && parts.Comparison is null)
                parts.Comparison = ComparisonOf(call[i]);
            else if (declared.Name.HasPrefix("System.Func`"))
                parts.Selectors.Add(call[i]);
            else if (CollectionTypes.Includes(declared) && parts.Source is null)
                parts.Source = call[i] is Null && declared.Kind == TypeKind.Vector ? null : call[i];
            else if (declared.Primitive != PrimitiveTypeCode.Int32 || parts.Source is not null)
                return null;
        }
        return parts;
    }

    private static KeyComparison ComparisonOf(Value comparer) => comparer switch
    {
        Null => KeyComparison.Exact,
        Token { Named: KeyComparison known } => known,
        _ => KeyComparison.Opaque,
    };

    private sealed class Parts
    {
        public Value? Source { get; set; }

        public List<Value> Items { get; } = [];

        public List<Value> Selectors { get; } = [];

        public KeyComparison? Comparison { get; set; }
    }
}
