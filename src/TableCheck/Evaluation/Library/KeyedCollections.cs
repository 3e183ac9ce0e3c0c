using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>What becomes of a key that is there already.</summary>
internal enum OnRepeat
{
    /// <summary>As with a dictionary's <c>Add</c>.</summary>
    Throw,

    /// <summary>As with an indexer.</summary>
    Replace,

    /// <summary>As with a set's <c>Add</c>.</summary>
    Keep,

    /// <summary>No key is there already, as they come from a collection with the same comparer.</summary>
    Distinct,
}

/// <summary>Stores into, looks up and enumerates dictionaries and sets.</summary>
internal sealed class KeyedCollections(Run run)
{
    public static readonly Unknown NoOrder = new("the order of a dictionary or set");

    private static readonly Unknown Uncomparable = new("how its keys compare");
    private static readonly Unknown EqualValues = new("whether the values of a key that is added twice are equal");
    private static readonly Unknown Spelling = new("which spelling of a key is kept");
    private static readonly Thrown NullKey = Thrown.As("a dictionary's key is null");

    /// <summary>Stores an entry. Gives whether its key was new, or the exception that ends the way.</summary>
    /// <param name="target">The collection.</param>
    /// <param name="given">The key, its row and where they were written.</param>
    /// <param name="onRepeat">What the method in question does with a key that is there.</param>
    public Value Put(Keyed target, Entry given, OnRepeat onRepeat)
    {
        if (RefusesNull(target, given.Key))
            return NullKey;
        var identity = KeyIdentities.In(target, given.Key);
        var at = target.Find(identity);
        var whyUnknown = target.Lost ?? (at >= 0 || target.Count == 0 ? null : WhyUncertain(target, given.Key, identity));
        if (whyUnknown is not null && target.Lost is null && IsNewOrThrows(target, given, onRepeat))
            whyUnknown = null;
        if (whyUnknown is not null || target.Heap != run.Heap || target.Count is not { } count)
            return Lose(target, given, whyUnknown ?? target.WhyUnknown ?? Uncomparable);

        var ordinal = target[Slot.Given] switch
        {
            null => 0,
            Number written => (int)written.Bits,
            _ => int.MaxValue - 1,
        };
        var entry = new Entry(given.Key, given.Content, given.Site) { Identity = identity, Ordinal = given.Ordinal < 0 ? -1 : ordinal };
        if (given.Ordinal >= 0 && target[Slot.Given] is not Unknown)
            run.Heap.Write(target, Slot.Given, Number.Of(ordinal + 1));
        return at < 0 ? Append(target, entry, count) : PutAgain(target, at, entry, onRepeat);
    }

    /// <summary>The entry under a key, <see cref="Null"/> if there is none, or an unknown.</summary>
    public static Value Lookup(Keyed target, Value key)
    {
        if (RefusesNull(target, key))
            return NullKey;
        var identity = target.LastRead = KeyIdentities.In(target, key);
        var at = target.Find(identity);
        if (target.Lost is null && at >= 0)
            return target[at]!;
        return target.Lost
            ?? target[Slot.Grown]
            ?? (target.Count == 0 && key is not Null ? null : WhyUncertain(target, key, identity))
            ?? (Value)Null.Instance;
    }

    /// <summary>What running code finds in an entry, or in one that could not be told.</summary>
    public Value ContentOf(Keyed target, Value found)
    {
        if (found is Entry entry && target.Unreadable is null)
            return entry.Content;
        var why = (target.Unreadable ?? found.WhyUnknown)!.Bare;
        run.Escapes.Leak(target, why);
        return why;
    }

    /// <summary>Gives whether the key was there; null if that is not known.</summary>
    public Value? Remove(Keyed target, Value key)
    {
        var found = Lookup(target, key);
        if (found is not Entry || target.Heap != run.Heap || target.Entries is not { } entries)
            return found is Null ? Number.False : found as Thrown;
        run.Budget.Spend(entries.Count);
        for (var at = entries.IndexOf((Entry)found); at + 1 < entries.Count; at++)
            Place(target, at, entries[at + 1]);
        run.Heap.Write(target, Slot.Count, Number.Of(entries.Count - 1));
        run.Escapes.Mark(target, Slot.Unordered, NoOrder);
        InvalidateUnlessHashed(target);
        return Number.True;
    }

    /// <summary>The entries as running code finds them, in no particular order.</summary>
    public List<Entry>? EntriesOf(Keyed source)
    {
        if (source[Slot.Grown] is not null || source.Entries is not { } entries)
            return null;
        run.Budget.Spend(entries.Count);
        return source.Unreadable is null ? entries : entries.ConvertAll(entry => entry.With(entry.Key, ContentOf(source, entry)));
    }

    /// <summary>The entries in the order in which they are enumerated; null if that is not known.</summary>
    public List<Entry>? InOrder(Keyed source) =>
        EntriesOf(source) switch
        {
            { } entries when source.KeepsOrder || entries.Count < 2 => entries,
            { } entries
                when source is { IsSorted: true, Comparison: KeyComparison.Exact } && entries.TrueForAll(entry => entry.Key is Number) =>
            [
                .. entries.OrderBy(entry => ((Number)entry.Key).As(source.KeyType.Storage)),
            ],
            _ => null,
        };

    public Window? Enumerate(Keyed source, KeyedPart part)
    {
        var element =
            part == KeyedPart.Values ? source.ValueType
            : source.IsSet || part == KeyedPart.Keys ? source.KeyType
            : PairType(source);
        if (InOrder(source) is { } entries)
            return run.Sequences.New(Mutability.Immutable, element, entries.ConvertAll(entry => RowOf(source, part, entry))).Whole;
        return EntriesOf(source) is { } all ? Unordered(source, Mutability.Immutable, element, all.Count).Whole : null;
    }

    /// <summary>The rows of a collection in an order that is not known: only their number is.</summary>
    public Sequence Unordered(Keyed source, Mutability mutability, TypeSig element, int count)
    {
        run.Escapes.Leak(source, NoOrder);
        return run.Sequences.Unreadable(mutability, element, count, NoOrder);
    }

    public static Value RowOf(Keyed source, KeyedPart part, Entry entry) =>
        part switch
        {
            KeyedPart.Values => entry.Content,
            KeyedPart.Rows when !source.IsSet => Struct.Pair(PairType(source), entry.Key, entry.Content),
            _ => entry.Key,
        };

    private static TypeSig PairType(Keyed source) => TypeSig.Pair.With([source.KeyType, source.ValueType]);

    // Immutable dictionaries and those of F# do not always mind.
    private static bool RefusesNull(Keyed target, Value key) =>
        key == Null.Instance
        && !target.IsSet
        && !target.IsPersistent
        && target.Type.ShortName is not ("FSharpMap" or "IDictionary" or "IReadOnlyDictionary");

    private static Unknown? WhyUncertain(Keyed target, Value key, string? identity) =>
        identity is null ? key.WhyUnknown ?? Uncomparable : target[Slot.Open] as Unknown;

    // A key that cannot be compared still adds a row if the alternative is an exception. An immutable dictionary only throws for another
    // value.
    private bool IsNewOrThrows(Keyed target, Entry given, OnRepeat onRepeat)
    {
        if (onRepeat != OnRepeat.Throw || !target.IsPersistent)
            return onRepeat is OnRepeat.Throw or OnRepeat.Distinct;
        return run.Budget.LimitPassed is null
            && EntriesOf(target) is { } entries
            && entries.TrueForAll(entry => AreEqual(entry.Content, given.Content) == false);
    }

    private static bool? AreEqual(Value left, Value right) =>
        (KeyIdentities.Of(left), KeyIdentities.Of(right)) switch
        {
            ({ } a, { } b) => a == b,
            _ when left is Function a && right is Function b && a.Method.Definition != b.Method.Definition => false,
            _ when left is Sequence { Mutability: not Mutability.Immutable } && right is Sequence => left == right ? null : false,
            _ => Comparisons.AreEqual(left, right),
        };

    private Value Append(Keyed target, Entry entry, int count)
    {
        if (entry.Identity is null)
            run.Escapes.Mark(target, Slot.Open, entry.Key.WhyUnknown ?? Uncomparable);
        Place(target, count, entry);
        if (target.Lost is null)
            run.Heap.Write(target, Slot.Count, Number.Of(count + 1));
        else
            Lose(target, entry, target.Lost);
        run.Sequences.Invalidate(target);
        return Number.True;
    }

    private Value PutAgain(Keyed target, int at, Entry second, OnRepeat onRepeat)
    {
        var first = (Entry)target[at]!;
        if (onRepeat == OnRepeat.Throw && target.IsPersistent && AreEqual(first.Content, second.Content) is not false and var equal)
        {
            // Either it throws, or nothing changes.
            if (equal is null)
                run.Escapes.Mark(target, Slot.Open, EqualValues);
            // Two names of one value, each given by the same call, are no two rows that were written out.
            if (first.Site == second.Site)
                return Number.False;
            onRepeat = OnRepeat.Keep;
        }
        if (onRepeat == OnRepeat.Throw)
            return Throw(target, second);

        if (IsMistake(target, first, second))
            run.Heap.Write(target, Slot.Repeats, new Repeat(second, false, target[Slot.Repeats] as Repeat) { First = first });
        if (onRepeat == OnRepeat.Replace)
        {
            // The first spelling of a key stays, except that an immutable dictionary may take the second.
            var mayTakeSecond = target.IsPersistent || target.Type.Name.HasPart("FSharp");
            Place(target, at, second.With(mayTakeSecond ? Lattice.Join(first.Key, second.Key, Spelling) : first.Key, second.Content));
            InvalidateUnlessHashed(target);
        }
        return Number.False;
    }

    // If the initialiser always fails here, it goes on without the row, so that each repeated key is found.
    private Value Throw(Keyed target, Entry second)
    {
        var repeat = new Repeat(second, true, target[Slot.Repeats] as Repeat);
        var thrown = new Thrown("code that throws, as it adds a key twice") { Target = target, Repeat = repeat };
        if (!run.Exceptions.Raise(thrown))
            return thrown;
        run.Heap.Write(target, Slot.Repeats, repeat);
        return Number.False;
    }

    // Overriding a default from a loop or a copy, and updating a row, are on purpose. Two rows written out are not.
    private bool IsMistake(Keyed target, Entry first, Entry second) =>
        first is { Ordinal: >= 0, Site.IsRepeated: false }
        && second.Site is { IsRepeated: false }
        && target.LastRead != second.Identity
        && !run.Heap.IsBranching;

    // A plain dictionary or set lets its rows be replaced and removed while it is enumerated.
    private void InvalidateUnlessHashed(Keyed target)
    {
        if (target.Type.ShortName is not ("Dictionary" or "HashSet"))
            run.Sequences.Invalidate(target);
    }

    private void Place(Keyed target, int position, Entry entry)
    {
        target.Remember(entry, position);
        run.Slots.Write(target, position, entry);
    }

    private Unknown Lose(Keyed target, Entry given, Unknown why)
    {
        run.Escapes.Mark(target, Slot.Count, why);
        run.Escapes.Lose(target, why);
        run.Escapes.Escape(given, why);
        return why.Bare;
    }
}
