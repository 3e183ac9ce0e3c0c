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
}

internal enum KeyedPart { Rows, Keys, Values }

/// <summary>Stores into, looks up and enumerates dictionaries and sets.</summary>
internal sealed class KeyedCollections(Run run)
{
    public static readonly Unknown NoOrder = new("the order of a dictionary or set");

    private const int DeepestTuple = 4;
    private static readonly Unknown Uncomparable = new("how its keys compare");

    /// <summary>Stores an entry, and gives whether its key was new.</summary>
    /// <param name="target">The collection.</param>
    /// <param name="given">The key, its row and where they were written.</param>
    /// <param name="onRepeat">What the method in question does with a key that is there.</param>
    public Value Put(Keyed target, Entry given, OnRepeat onRepeat)
    {
        var identity = IdentityOf(target, given.Key);
        var at = target.Find(identity);
        var isPlaceSure = at >= 0 || onRepeat == OnRepeat.Throw || target.Count == 0;
        var doubt = target.Lost ?? (isPlaceSure ? null : DoubtAbout(target, given.Key, identity));
        if (doubt is not null || target.Heap != run.Heap || target.Count is not { } count)
            return Lose(target, given, doubt ?? target.Doubt ?? Uncomparable);

        var ordinal = target[Slot.Given] switch { null => 0, Number written => (int)written.Bits, _ => int.MaxValue - 1 };
        var entry = new Entry(given.Key, given.Content, given.Site) { Identity = identity, Ordinal = given.Ordinal < 0 ? -1 : ordinal };
        if (given.Ordinal >= 0 && target[Slot.Given] is not Unknown)
            run.Heap.Write(target, Slot.Given, Number.Of(ordinal + 1));
        if (at < 0)
        {
            if (identity is null)
                run.Escapes.Mark(target, Slot.Open, given.Key.Doubt ?? Uncomparable);
            Place(target, count, entry);
            if (target.Lost is null)
                run.Heap.Write(target, Slot.Count, Number.Of(count + 1));
            else
                Lose(target, given, target.Lost);
            return Number.True;
        }
        if (IsMistake(target, (Entry)target[at]!, entry, onRepeat))
            run.Heap.Write(target, Slot.Repeats, new Repeat(entry, onRepeat == OnRepeat.Throw, target[Slot.Repeats] as Repeat));
        if (onRepeat == OnRepeat.Replace)
            Place(target, at, entry);
        return Number.False;
    }

    /// <summary>The entry under a key, <see cref="Null"/> if there is none, or an unknown.</summary>
    public static Value Lookup(Keyed target, Value key)
    {
        var identity = target.LastRead = IdentityOf(target, key);
        var at = target.Find(identity);
        if (target.Lost is null && at >= 0)
            return target[at]!;
        return target.Lost ?? target[Slot.Grown] ?? (target.Count == 0 ? null : DoubtAbout(target, key, identity)) ?? (Value)Null.Instance;
    }

    /// <summary>What running code finds in an entry, or in one that could not be told.</summary>
    public Value ContentOf(Keyed target, Value found)
    {
        if (found is Entry entry && target.Unreadable is null)
            return entry.Content;
        var why = (target.Unreadable ?? found.Doubt)!.Bare;
        run.Escapes.Leak(target, why);
        return why;
    }

    /// <summary>Gives whether the key was there; null if that is not known.</summary>
    public Value? Remove(Keyed target, Value key)
    {
        var found = Lookup(target, key);
        if (found is not Entry || target.Heap != run.Heap || target.Entries is not { } entries)
            return found is Null ? Number.False : null;
        run.Budget.Spend(entries.Count);
        for (var at = entries.IndexOf((Entry)found); at + 1 < entries.Count; at++)
            Place(target, at, entries[at + 1]);
        run.Heap.Write(target, Slot.Count, Number.Of(entries.Count - 1));
        run.Escapes.Mark(target, Slot.Unordered, NoOrder);
        return Number.True;
    }

    /// <summary>The entries as running code finds them, in no particular order.</summary>
    public List<Entry>? EntriesOf(Keyed source)
    {
        if (source[Slot.Grown] is not null || source.Entries is not { } entries)
            return null;
        run.Budget.Spend(entries.Count);
        return source.Unreadable is null ? entries : entries.ConvertAll(entry => entry.With(ContentOf(source, entry), entry.Ordinal));
    }

    public Window? Enumerate(Keyed source, KeyedPart part)
    {
        if (EntriesOf(source) is not { } entries)
            return null;
        var element = source.IsSet || part == KeyedPart.Keys ? source.KeyType : TypeSig.Object;
        if (source.IsSorted && source.Comparison == KeyComparison.Exact && entries.TrueForAll(entry => entry.Key is Number))
        {
            entries = [.. entries.OrderBy(entry => ((Number)entry.Key).As(source.KeyType.Storage))];
        }
        else if (!source.KeepsOrder && entries.Count > 1)
        {
            run.Escapes.Leak(source, NoOrder);
            return run.Sequences.Unreadable(Mutability.Immutable, element, entries.Count, NoOrder).Whole;
        }
        var rows = entries.ConvertAll(entry => part switch
        {
            KeyedPart.Values => entry.Content,
            KeyedPart.Rows when !source.IsSet => Struct.Pair(element, entry.Key, entry.Content),
            _ => entry.Key,
        });
        return run.Sequences.New(Mutability.Immutable, element, rows).Whole;
    }

    /// <summary>Text that is equal for equal keys; null if the key cannot be compared.</summary>
    public static string? IdentityOf(Value key, bool ignoreCase = false, int depth = 0) => Box.Open(key) switch
    {
        Number number => (key as Box)?.Type.Identity + number.Bits.Invariant(),
        Text text => "\"" + (ignoreCase ? text.Value.ToUpperInvariant() : text.Value),
        Token { Named: TypeSig { IsOpen: false } type } => "typeof " + type.Identity,
        Struct tuple when tuple.Type.Name.HasPrefix("System.ValueTuple") && depth < DeepestTuple => IdentityOfTuple(tuple, depth + 1),
        _ => null,
    };

    private static string? IdentityOfTuple(Struct tuple, int depth)
    {
        if (tuple.Names.Length != tuple.Type.Arguments.Length)
            return null;
        var parts = tuple.Names.OrderBy(name => name, StringComparer.Ordinal).Select(name => IdentityOf(tuple[name]!, false, depth)).ToList();
        return parts.Contains(null) ? null : string.Concat(parts.Select(part => $"({part!.Length}:{part})"));
    }

    private static string? IdentityOf(Keyed target, Value key) =>
        target.Comparison == KeyComparison.Opaque ? null : IdentityOf(key, target.Comparison == KeyComparison.IgnoreCase);

    private static Unknown? DoubtAbout(Keyed target, Value key, string? identity) =>
        identity is null ? key.Doubt ?? Uncomparable : target[Slot.Open] as Unknown;

    // Overriding a default from a loop or a copy, and updating a row, are on purpose. Two rows written out are not.
    private bool IsMistake(Keyed target, Entry first, Entry second, OnRepeat onRepeat) => onRepeat == OnRepeat.Throw
        ? run.Catchers == 0 && !run.Heap.IsBranching
        : first is { Ordinal: >= 0, Site.IsRepeated: false } && second.Site is { IsRepeated: false } && target.LastRead != second.Identity
            && !run.Heap.IsBranching;

    private void Place(Keyed target, int position, Entry entry)
    {
        target.Remember(entry, position);
        run.Memory.WriteSlot(target, position, entry);
    }

    private Unknown Lose(Keyed target, Entry given, Unknown why)
    {
        run.Escapes.Mark(target, Slot.Count, why);
        run.Escapes.Lose(target, why);
        run.Escapes.Escape(given, why);
        return why.Bare;
    }
}
