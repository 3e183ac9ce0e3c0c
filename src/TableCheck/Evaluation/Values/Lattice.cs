namespace TableCheck.Evaluation.Values;

/// <summary>
/// The order of values. A constant or a known object is lowest, a <see cref="Choice"/> of a few references is above those,
/// and an <see cref="Unknown"/> is the top. Structs and rows are joined part by part. A join never forgets an object:
/// the unknown that stands for two still holds both, so that a later store through it is known to reach them.
/// </summary>
internal static class Lattice
{
    private const int DeepestStruct = 16;

    /// <summary>Whether two values are sure to be the same.</summary>
    public static bool Same(Value? left, Value? right, int depth = 0) =>
        ReferenceEquals(left, right)
        || (left, right) switch
        {
            (null, _) or (_, null) or (Unknown, _) or (_, Unknown) => false,
            (Number a, Number b) => a.Bits == b.Bits,
            (Real a, Real b) => BitConverter.DoubleToInt64Bits(a.Value) == BitConverter.DoubleToInt64Bits(b.Value),
            (Text a, Text b) => a.Value == b.Value,
            (Box { ReachesHeap: false } a, Box { ReachesHeap: false } b) => a.Type.Identity == b.Type.Identity
                && Same(a.Content, b.Content),
            (Null, Null) => true,
            (Wrapper a, Wrapper b) => a.Inner == b.Inner,
            (Token a, Token b) => a.Named == b.Named,
            (Window a, Window b) => a.Target == b.Target && a.Start == b.Start && a.Length == b.Length && a.Version == b.Version,
            (Address a, Address b) => a.Target == b.Target && a.Slot == b.Slot && a.Version == b.Version && a.Path.SequenceEqual(b.Path),
            (Entry a, Entry b) => Same(a.Key, b.Key) && Same(a.Content, b.Content),
            (Row a, Row b) => a.IsBlank == b.IsBlank && Same(a.Content, b.Content),
            (Struct a, Struct b) => depth < DeepestStruct && HaveSameFields(a, b, depth),
            _ => false,
        };

    /// <summary>A value that stands for both.</summary>
    public static Value Join(Value left, Value right, Unknown why, int depth = 0) =>
        (left, right) switch
        {
            _ when Same(left, right) => right is Null && right != left ? Null.Assumed
            : left.Taint == Taint.None && right.Taint != Taint.None ? right
            : left,
            (Repeat, Repeat) => right,
            (Entry a, Entry b) when a.Identity is not null && a.Identity == b.Identity => a.With(
                Join(a.Key, b.Key, why),
                Join(a.Content, b.Content, why)
            ),
            (Entry, _) or (_, Entry) => why.Holding(left, right),
            (Row a, Row b) => new Row(Join(a.Content, b.Content, why), a.IsBlank ? b.Site : a.Site) { IsBlank = a.IsBlank && b.IsBlank },
            (Struct a, Struct b) when depth < DeepestStruct => JoinFields(a, b, why, depth),
            _ when IsOption(left) && IsOption(right) => JoinOptions(left, right, why),
            _ => (left as Unknown ?? right as Unknown ?? why).Holding(left, right).With(TaintOf(left, right, why)),
        };

    /// <summary>A value that stands for what a function gives for each option of a choice.</summary>
    public static Value Across(Choice choice, Func<Value, Value> function)
    {
        var joined = function(choice.Options[0]);
        for (var i = 1; i < choice.Options.Length; i++)
            joined = Join(joined, function(choice.Options[i]), choice.WhyUnknown);
        return joined;
    }

    /// <summary>Whether a value is null; null if that is not known.</summary>
    public static bool? IsNull(Value value) =>
        value switch
        {
            Null => true,
            Unknown => null,
            Choice choice => Array.Exists(choice.Options, option => option is Null) ? null : false,
            _ => false,
        };

    private static bool HaveSameFields(Struct left, Struct right, int depth) =>
        left.Names.Length == right.Names.Length && Array.TrueForAll(left.Names, name => Same(left[name], right[name], depth + 1));

    // A branch that is tainted itself has chosen between the two.
    private static Taint TaintOf(Value left, Value right, Unknown why) =>
        left.Taint | right.Taint | (why.Taint == Taint.None ? Taint.None : why.Taint | Taint.Mixed);

    private static bool IsOption(Value value) =>
        value is Choice or Null or Text or Window or Wrapper or Function or Query or HeapObject { IsCopiedOnLoad: false };

    private static Value JoinOptions(Value left, Value right, Unknown why)
    {
        var known = Choice.OptionsOf(left);
        var added = Array.FindAll(Choice.OptionsOf(right), option => !Array.Exists(known, other => Same(option, other)));
        return added.Length == 0 ? left
            : known.Length + added.Length > Choice.MostOptions ? why.Holding(left, right)
            : new Choice([.. known, .. added], why.Bare);
    }

    private static Struct JoinFields(Struct left, Struct right, Unknown why, int depth)
    {
        var joined = left;
        foreach (var name in left.Names.Union(right.Names))
            joined = joined.With(name, Join(left[name] ?? why, right[name] ?? why, why, depth + 1));
        return joined;
    }
}
