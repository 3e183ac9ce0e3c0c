using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>Fills a dictionary or set from another collection, also from one whose order is not known.</summary>
internal static class KeyedCopies
{
    /// <summary>A copy with the same comparer; null if the entries are not known.</summary>
    public static Keyed? Of(Call call, Keyed source) =>
        Factories.NewKeyed(call.Run, source.Type, source.Comparison) is var copy && AddAll(call, copy, source, [], OnRepeat.Distinct)
            ? copy
            : null;

    /// <summary>Adds an entry for each row of a source. False if the rows are not known, or if that throws.</summary>
    public static bool AddAll(Call call, Keyed target, Value source, List<Value> selectors, OnRepeat onRepeat)
    {
        var run = call.Run;
        var (owner, part) = source is Query query ? (query.Owner, query.Part) : (source as Keyed, KeyedPart.Rows);
        var ordered = owner is null ? null : run.Keyed.InOrder(owner);
        var rows = owner is null
            ? Listed(call, source)
            : (ordered ?? run.Keyed.EntriesOf(owner))?.ConvertAll(entry => RowOf(owner, part, entry));
        var isInOrder = owner is null || ordered is not null;
        // Text is sorted by the culture, but which keys there are does not depend on their order.
        if (call.Failure is null && rows?.Exists(row => row.Content is Unknown) != false && Streams.Unsorted(call, source) is { } unsorted)
            (rows, isInOrder) = (unsorted.ConvertAll(row => new Row(row, null)), false);
        if (rows is null)
            return false;
        // Keys that differ in one collection differ in any other with the same comparer.
        if (
            selectors.Count == 0
            && target.Count == 0
            && part != KeyedPart.Values
            && call.Count == 1
            && owner?.Comparison == target.Comparison
            && IsConversionOfItself(call)
        )
            onRepeat = OnRepeat.Distinct;
        if (Entries(call, target, rows, selectors, isInOrder) is not { } entries)
            return false;

        // A copy that cannot change is still the table that was written out; one that can is the start of another.
        var ordinal = target.Count == 0 && (target.Mutability == Mutability.Immutable || source is not Keyed) ? 0 : -1;
        var hasCollision = false;
        foreach (var entry in entries)
        {
            var site = entry.Site ?? (onRepeat == OnRepeat.Throw ? run.Stack.Top?.Site : null);
            var added = run.Keyed.Put(target, new(entry.Key, entry.Content, site) { Ordinal = ordinal }, onRepeat);
            if (added is Thrown thrown)
                return call.Fails<Value>(thrown) is not null;
            hasCollision |= added != Number.True;
        }
        if (!isInOrder)
            Disorder(run, target, hasCollision && (target.Comparison != KeyComparison.Exact || onRepeat == OnRepeat.Replace));
        if (source is Keyed keyed && keyed[Slot.Repeats] is Repeat repeats && selectors.Count == 0 && target[Slot.Repeats] is null)
            run.Heap.Write(target, Slot.Repeats, repeats);
        return true;
    }

    private static bool IsConversionOfItself(Call call) =>
        call.Method.HasThis ? !call.Method.IsConstructor : call.Declared(0).ShortName == "Builder";

    // Which of two rows with one key is kept depends on which comes first.
    private static void Disorder(Run run, Keyed target, bool keptOneOfTwo)
    {
        run.Escapes.Mark(target, Slot.Unordered, KeyedCollections.NoOrder);
        foreach (var (entry, position) in (keptOneOfTwo ? target.Entries ?? [] : []).Select((entry, position) => (entry, position)))
        {
            var havocked = KeyedCollections.NoOrder.Holding(entry);
            var key = target.Comparison == KeyComparison.Exact ? entry.Key : havocked;
            run.Slots.Write(target, position, entry.With(key, target.IsSet ? key : havocked));
        }
    }

    private static List<Row>? Listed(Call call, Value source) =>
        call.RowsOf(source) is { } rows && call.Sequences.CanVisit(rows) ? [.. call.Sequences.Each(rows)] : null;

    private static Row RowOf(Keyed owner, KeyedPart part, Entry entry) =>
        new(KeyedCollections.RowOf(owner, part, entry), part == KeyedPart.Rows ? entry.Site : null);

    private static List<Entry>? Entries(Call call, Keyed target, List<Row> rows, List<Value> selectors, bool isInOrder)
    {
        var items = rows.ConvertAll(row => row.Content);
        var pairs = selectors switch
        {
            [] when target.IsSet => items.ConvertAll(item => new Entry(item, item, null)),
            [] => items.ConvertAll(item => new Entry(
                PairPart(item, "Key", "Item1", target.KeyType),
                PairPart(item, "Value", "Item2", target.ValueType),
                null
            )),
            _ when isInOrder => items.ConvertAll(item => new Entry(
                Call.Apply(call.Run, selectors[0], item),
                selectors.Count > 1 ? Call.Apply(call.Run, selectors[1], item) : item,
                null
            )),
            _ =>
            [
                .. InAnyOrder(call, selectors[0], items)
                    .Zip(selectors.Count > 1 ? InAnyOrder(call, selectors[1], items) : items, (key, content) =>
                        new Entry(key, content, null)
                    ),
            ],
        };
        return pairs.SelectMany(pair => pair.Parts).OfType<Thrown>().FirstOrDefault() is { } thrown
            ? call.Fails<List<Entry>>(thrown)
            : [.. pairs.Zip(rows, (pair, row) => new Entry(pair.Key, pair.Content, row.Site))];
    }

    // What a selector gives is only known if it changes nothing, since it could tell the order by that.
    private static List<Value> InAnyOrder(Call call, Value selector, List<Value> items)
    {
        List<Value> results = [];
        var isPure =
            Queries.Purely(
                call.Run,
                [selector],
                () =>
                {
                    results.AddRange(items.Select(item => Call.Apply(call.Run, selector, item)));
                    return Call.Done;
                },
                _ => null
            )
            is not null;
        var havocked = KeyedCollections.NoOrder.Holding([.. results]);
        return isPure ? results : results.ConvertAll(result => result as Thrown ?? (Value)havocked);
    }

    private static Value PairPart(Value pair, string name, string tupleName, TypeSig type) =>
        pair is Struct known ? known[name] ?? known[tupleName] ?? Constants.Default(type) : Arithmetic.Unfollowed(pair, pair);
}
