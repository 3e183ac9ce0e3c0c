using System.Collections;
using System.Globalization;
using System.Runtime.CompilerServices;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Instructions;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Tests.Library;

/// <summary>Compares what the evaluator holds with a real object. It may know less, but what it knows must be so.</summary>
internal sealed class Agreement(Run run, Reflected types)
{
    private static readonly string[] Spellings = ["a", "A", "b", "B"];

    /// <summary>How many values, counts and look-ups were known, and so compared.</summary>
    public int Facts { get; private set; }

    /// <param name="value">What the evaluator holds.</param>
    /// <param name="real">What the runtime holds.</param>
    /// <param name="declared">The type of the place that holds them, which says whether a number must be boxed.</param>
    public bool Holds(Value value, object? real, Type declared) =>
        value switch
        {
            Unknown or Function => true,
            Wrapper wrapper => Holds(wrapper.Inner, real, declared),
            Address => Holds(run.Memory.Peek(value), real, declared.GetElementType() ?? declared),
            Choice choice => Array.Exists(choice.Options, option => Holds(option, real, declared)),
            Null => Fact(real is null),
            Struct { Type.Name: Casts.Nullable } => Holds(
                Box.Open(Casts.Box(run, value, ((Struct)value).Type)),
                real,
                real?.GetType() ?? declared
            ),
            _ when real is null => false,
            Box box => Fact(box.Type.Identity == types.Of(real.GetType()).Identity) && Holds(box.Content, real, real.GetType()),
            Number number => Fact(declared.IsValueType && Bits(real) == number.Bits && number.IsWide == IsWide(real)),
            Real number => Fact(Convert.ToDouble(real, CultureInfo.InvariantCulture).Equals(number.Value)),
            Text text => Fact(text.Value.Equals(real)),
            Token { Named: AttributeObject attribute } => Fact(attribute.Attribute.Type == real.GetType().FullName),
            Deferred lazy => Holds(LazyModels.ValueOf(run, lazy), Part(real, "Value"), real.GetType().GenericTypeArguments[0]),
            Token token => Fact(token.Named is not TypeSig type || type.Identity == types.Of((Type)real).Identity),
            Struct parts => HoldsParts(parts, real),
            Cursor cursor => HoldsRows(cursor.Rows, Drained(real), typeof(ValueType)),
            Instance { Type.Definition.IsGenerated: false } => true,
            _ => HoldsCollection(value, real),
        };

    private static long? Bits(object real) =>
        (real is Enum ? Convert.ChangeType(real, ((Enum)real).GetTypeCode(), null) : real) switch
        {
            ulong wide => (long)wide,
            uint narrow => (int)narrow,
            nint native => native,
            nuint native => (long)native,
            char character => character,
            IConvertible and not (string or double or float or decimal) => Convert.ToInt64(real, CultureInfo.InvariantCulture),
            _ => null,
        };

    private static bool IsWide(object real) => real is long or ulong or nint or nuint;

    private static Type ElementOf(Type type) =>
        type.GetElementType()
        ?? type.GetInterfaces().FirstOrDefault(face => face.Name == typeof(IEnumerable<>).Name)?.GenericTypeArguments[0]
        ?? typeof(object);

    private static List<object?> Drained(object enumerator)
    {
        if (enumerator is IList rows)
            return [.. rows.Cast<object?>()];
        List<object?> all = [];
        var type = enumerator is IEnumerator ? typeof(IEnumerator) : enumerator.GetType();
        while (type.GetMethod("MoveNext")!.Invoke(enumerator, null) is true)
            all.Add(Part(enumerator, "Current") ?? type.GetProperty("Current")!.GetValue(enumerator));
        return all;
    }

    // The generic enumerator of a dictionary gives pairs where the untyped one may give entries.
    private static object? Part(object real, string name) =>
        real.GetType().GetField(name)?.GetValue(real)
        ?? real.GetType()
            .GetInterfaces()
            .Prepend(real.GetType())
            .Select(type => type.GetProperty(name))
            .FirstOrDefault(found => found is not null)
            ?.GetValue(real);

    private bool Fact(bool holds)
    {
        Facts++;
        return holds;
    }

    private bool HoldsParts(Struct parts, object real) =>
        real switch
        {
            Index index => Fact((parts["Offset"] is Number at ? at.Bits : 0) == (index.IsFromEnd ? ~index.Value : index.Value)),
            Range range => Holds(parts["Start"] ?? new Struct(parts.Type), range.Start, typeof(Index))
                && Holds(parts["End"] ?? new Struct(parts.Type), range.End, typeof(Index)),
            _ when real is ITuple || real.GetType().Name == typeof(KeyValuePair<,>).Name => Array.TrueForAll(parts.Names, name =>
                Holds(
                    parts[name]!,
                    Part(real, name),
                    real.GetType().GetField(name)?.FieldType ?? real.GetType().GetProperty(name)!.PropertyType
                )
            ),
            _ => Fact(parts.Type.Name == types.Of(real.GetType()).Name),
        };

    private bool HoldsCollection(Value value, object real)
    {
        if (real.GetType().Name.HasSuffix("Memory`1"))
            real = real.GetType().GetMethod("ToArray")!.Invoke(real, null)!;
        var rows = run.Sequences.RowsOf(value);
        List<object?> actual;
        try
        {
            actual = [.. ((IEnumerable)real).Cast<object?>()];
        }
        catch (Exception exception) when (exception is not OutOfMemoryException)
        {
            // A row that is not known may be one that throws.
            return rows is null || run.Sequences.ContentsOf(rows).Any(row => row is Unknown);
        }
        return (rows is null || HoldsRows(rows, actual, ElementOf(real.GetType())))
            && (value is not Keyed keyed || HoldsKeys(keyed, real, actual));
    }

    private bool HoldsRows(Window rows, List<object?> actual, Type element) =>
        Fact(rows.Length == actual.Count)
        && run.Sequences.ContentsOf(rows)
            .Zip(actual)
            .All(pair => Holds(pair.First, pair.Second, element == typeof(ValueType) ? pair.Second?.GetType() ?? element : element));

    // Whatever their order, each entry is among the real ones, and a look-up shows the same comparer.
    private bool HoldsKeys(Keyed keyed, object real, List<object?> actual)
    {
        var element = ElementOf(real.GetType());
        var entries = run.Keyed.EntriesOf(keyed) ?? [];
        if (
            !entries.TrueForAll(entry =>
                actual.Exists(row => Holds(keyed.IsSet ? entry.Key : Struct.Pair(TypeSig.Object, entry.Key, entry.Content), row, element))
            )
        )
            return false;
        var has = real.GetType()
            .GetInterfaces()
            .Select(face => face.GetMethod(keyed.IsSet ? "Contains" : "ContainsKey"))
            .FirstOrDefault(method => method?.GetParameters()[0].ParameterType == typeof(string));
        return has is null
            || Array.TrueForAll(Spellings, key =>
                Holds(Comparisons.Truth(KeyedCollections.Lookup(keyed, new Text(key)), true), has.Invoke(real, [key]), typeof(bool))
            );
    }
}
