using TableCheck.Metadata;

namespace TableCheck.Evaluation.Values;

/// <summary>A struct or tuple. A field that is not listed has its default.</summary>
internal sealed class Struct(TypeSig type, string[] names, Value[] values) : Value
{
    public Struct(TypeSig type)
        : this(type, [], []) { }

    public TypeSig Type => type;

    public string[] Names => names;

    public override bool ReachesHeap { get; } = AnyReachesHeap(values);

    public override IEnumerable<Value> Parts => values;

    public Value? this[string name] => Array.IndexOf(names, name) is >= 0 and var index ? values[index] : null;

    public static Struct Pair(TypeSig type, Value key, Value value) => new(type, ["Key", "Value"], [key, value]);

    public Struct With(string name, Value value)
    {
        var index = Array.IndexOf(names, name);
        if (index < 0)
            return new(type, [.. names, name], [.. values, value]);
        var changed = (Value[])values.Clone();
        changed[index] = value;
        return new(type, names, changed);
    }
}
