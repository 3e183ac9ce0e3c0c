using System.Reflection;
using System.Runtime.Loader;
using System.Text.RegularExpressions;

namespace TableCheck.Tests.Library;

/// <summary>
/// The arguments that library methods are called with. Each is a method of one compiled class,
/// so that the runtime and the evaluator can both make a new one for every call.
/// </summary>
internal sealed partial class Samples
{
    // X stands for the element type. Its values are @a, @b and @c, then @d, which equals one of them, and @z, which is in no collection.
    private const string OfEachType = """
        X: @a | @c | @z | default(X)
        X[]: [@a, @b, @c, @d] | [] | [@z] | [@z, @z, @z, @z, @z, @z] | [@b, @c]
        X[,]: new X[,] { { @a, @b }, { @c, @d } }
        List<X>: [@a, @b, @c, @d] | new() | new(8) { @b }
        Collection<X>: [@a, @b]
        ReadOnlyCollection<X>: new([@a, @b, @c])
        Memory<X>: new X[] { @a, @b, @c, @d }.AsMemory(1)
        ReadOnlyMemory<X>: new X[] { @a, @b, @c, @d }.AsMemory(1)
        ImmutableArray<X>: [@a, @b, @c, @d] | []
        ImmutableList<X>: [@a, @b, @c, @d] | []
        ImmutableArray<X>.Builder: ImmutableArray.Create(@a, @b).ToBuilder() | Added(ImmutableArray.CreateBuilder<X>(4), @a)
        ImmutableArray<X>.Builder: Added(ImmutableArray.CreateBuilder<X>(1), @a, @b) | Added(ImmutableArray.CreateBuilder<X>(2), @a, @b, @c)
        ImmutableList<X>.Builder: ImmutableList.Create(@a, @b, @c).ToBuilder()
        HashSet<X>: [@a, @b, @c] | new(@comparer) { @a, @b } | [] | Added(Without(new HashSet<X> { @a, @b }, @a), @c)
        SortedSet<X>: [@a, @b, @c] | new(@comparer) { @a, @b }
        ReadOnlySet<X>: new(new HashSet<X>(@comparer) { @a, @b })
        FrozenSet<X>: FrozenSet.Create(@a) | new[] { @a, @b, @c }.ToFrozenSet() | new[] { @a, @b }.ToFrozenSet(@comparer)
        ImmutableHashSet<X>: [@a] | [@a, @b, @c] | ImmutableHashSet.Create(@comparer, @a, @b)
        ImmutableSortedSet<X>: [@a, @b, @c] | ImmutableSortedSet.Create(@comparer, @a, @b)
        ImmutableHashSet<X>.Builder: ImmutableHashSet.CreateBuilder<X>() | ImmutableHashSet.Create(@comparer, @a, @b).ToBuilder()
        ImmutableSortedSet<X>.Builder: ImmutableSortedSet.CreateBuilder<X>() | ImmutableSortedSet.Create(@comparer, @a, @b).ToBuilder()
        Dictionary<X, X>: new() @rows | new(@comparer) @rows | [] | Added(Without(new Dictionary<X, X> @rows, @pair), @other)
        SortedDictionary<X, X>: new() @rows | new(@comparer) @rows
        SortedList<X, X>: new() @rows | new(@comparer) @rows
        OrderedDictionary<X, X>: new() @rows | new(@comparer) @rows
        ConcurrentDictionary<X, X>: new() @rows | new(@comparer) @rows
        ReadOnlyDictionary<X, X>: new(new Dictionary<X, X>(@comparer) @rows)
        FrozenDictionary<X, X>: new[] { @pair }.ToFrozenDictionary()
        FrozenDictionary<X, X>: new Dictionary<X, X> @rows.ToFrozenDictionary() | new Dictionary<X, X> @rows.ToFrozenDictionary(@comparer)
        ImmutableDictionary<X, X>: new Dictionary<X, X> @rows.ToImmutableDictionary() | ImmutableDictionary.Create<X, X>(@comparer).Add(@b, @a)
        ImmutableSortedDictionary<X, X>: new Dictionary<X, X> @rows.ToImmutableSortedDictionary()
        ImmutableSortedDictionary<X, X>: ImmutableSortedDictionary.Create<X, X>(@comparer).Add(@b, @a)
        ImmutableDictionary<X, X>.Builder: ImmutableDictionary.CreateBuilder<X, X>() | Added(ImmutableDictionary.CreateBuilder<X, X>(@comparer), @pair)
        ImmutableSortedDictionary<X, X>.Builder: ImmutableSortedDictionary.CreateBuilder<X, X>()
        ImmutableSortedDictionary<X, X>.Builder: Added(ImmutableSortedDictionary.CreateBuilder<X, X>(@comparer), @pair)
        Dictionary<X, X>.KeyCollection: new Dictionary<X, X>(@comparer) @rows.Keys
        Dictionary<X, X>.ValueCollection: new Dictionary<X, X> @rows.Values
        SortedDictionary<X, X>.KeyCollection: new SortedDictionary<X, X>(@comparer) @rows.Keys
        SortedDictionary<X, X>.ValueCollection: new SortedDictionary<X, X> @rows.Values
        FSharpList<X>: ListModule.OfArray(new[] { @a, @b, @d }) | FSharpList<X>.Empty
        FSharpSet<X>: SetModule.OfArray(new[] { @a, @b, @c })
        FSharpMap<X, X>: MapModule.OfArray(new[] { Tuple.Create(@a, @b), Tuple.Create(@b, @c) })
        FSharpList<Tuple<X, X>>: ListModule.OfArray(new[] { Tuple.Create(@a, @b), Tuple.Create(@c, @c), Tuple.Create(@d, @z) })
        FSharpFunc<X, X>: FuncConvert.FromFunc<X, X>(x => @z)
        KeyValuePair<X, X>: @pair | @other | new(@a, @z)
        KeyValuePair<X, X>[]: [@pair, @other] | [@pair, @pair] | [@pair, new(@a, @z)] | [new(@b, @a), new(@c, @z)]
        (X, X)[]: [(@a, @b), (@b, @c)] | [(@a, @b), (@a, @z)]
        Tuple<X, X>[]: [Tuple.Create(@a, @b), Tuple.Create(@b, @c), Tuple.Create(@a, @z)]
        IEnumerable<X>: new[] { @a, @b, @c, @d }.Select(x => x) | Yielded(@a, @b, @c) | Yielded<X>()
        IOrderedEnumerable<X>: new[] { @a, @b }.OrderBy(x => 1)
        Tuple<X, X, X, X, X, X, X, Tuple<int>>: new(@a, @b, @c, @d, @a, @b, @z, Tuple.Create(5))
        Func<X>: () => @z
        Func<X, X>: x => x | x => @z | Counted<X>(@a, @b, @c, @z) | x => throw new FormatException()
        Func<X, bool>: x => Same(x, @b) | x => true | x => false
        Func<X, int>: x => 2 | x => Same(x, @b) ? int.MaxValue : -1
        Func<X, long>: x => 2
        Func<X, int, X>: (x, i) => i == 0 ? @z : x
        Func<X, int, bool>: (x, i) => i > 0
        Func<X, X, X>: (x, y) => y | (x, y) => x
        Func<X, IEnumerable<X>>: x => new[] { x, @z }
        Func<X, int, IEnumerable<X>>: (x, i) => Enumerable.Repeat(x, i)
        Predicate<X>: x => Same(x, @b) | x => true | x => false
        Converter<X, X>: x => x | x => @z
        Comparison<X>: (x, y) => -Comparer<X>.Default.Compare(x, y)
        Action<X>: x => { } | x => throw new FormatException()
        EqualityComparer<X>: EqualityComparer<X>.Default
        IEqualityComparer<X>: null | EqualityComparer<X>.Default | new AllAlike<X>()
        IComparer<X>: null | Comparer<X>.Default | new AllAlike<X>()
        Lazy<X>: new(() => @a)
        IGrouping<X, X>: new X[] { @a, @b, @d }.GroupBy(x => x).First()
        Tuple<X>: Tuple.Create(@a)
        Tuple<X, X>: Tuple.Create(@a, @b)
        Tuple<X, X, X>: Tuple.Create(@a, @b, @c)
        Tuple<X, X, X, X>: Tuple.Create(@a, @b, @c, @z)
        Tuple<X, X, X, X, X>: Tuple.Create(@a, @b, @c, @d, @z)
        Tuple<X, X, X, X, X, X>: Tuple.Create(@a, @b, @c, @d, @a, @z)
        Tuple<X, X, X, X, X, X, X>: Tuple.Create(@a, @b, @c, @d, @a, @b, @z)
        """;

    private const string Others = """
        int: -1 | 0 | 1 | 2 | 4 | 6 | int.MinValue
        long: -1 | 2 | 40 | long.MinValue
        uint: 0 | 6 | 0x80000000
        ulong: 0 | 8 | ulong.MaxValue
        nint: -3 | 4
        nuint: 0 | 4
        short: -2 | 300 | short.MinValue
        ushort: 2 | 60000
        byte: 0 | 200
        sbyte: -128 | 3
        bool: true | false
        char: 'a' | 'B' | ',' | '7' | ' ' | '\u00e9'
        double: 2.5 | -3 | 4 | 0 | double.NaN
        float: 1.5f
        string: "" | "a, b,,A " | "," | " " | "YWJj" | "0aFF" | "\u00e9\u0131" | "Usual"
        char[]: ['a', ',', 'B'] | [] | new char[12] | [' ', ',']
        byte[]: [97, 98, 99] | new byte[12]
        long[]: [1, long.MaxValue, -5] | [2, 3]
        int?: 3 | null
        Level?: Level.Mid | null
        Index: 1 | ^1 | ^0 | 7 | default
        Range: 1..3 | ..^1 | ^2.. | 3..1 | .. | default | ..9
        Type: typeof(Level) | typeof(Sign) | typeof(Access) | typeof(int) | typeof(ObsoleteAttribute)
        FieldInfo: typeof(Sign).GetField("Zero") | typeof(Sign).GetField("Plus") | typeof(Level).GetFields()[0] | null
        BindingFlags: BindingFlags.Public | (BindingFlags)24 | (BindingFlags)28
        DateTimeKind: DateTimeKind.Utc | (DateTimeKind)7
        Sign: Sign.Minus | Sign.Plus
        Access: Access.Read | (Access)3
        StringComparison: StringComparison.Ordinal | StringComparison.OrdinalIgnoreCase | StringComparison.InvariantCulture
        StringSplitOptions: StringSplitOptions.None | StringSplitOptions.RemoveEmptyEntries | (StringSplitOptions)3
        StringComparer: StringComparer.Ordinal | StringComparer.OrdinalIgnoreCase | StringComparer.InvariantCultureIgnoreCase
        Encoding: Encoding.UTF8 | Encoding.ASCII | Encoding.Unicode
        LazyThreadSafetyMode: LazyThreadSafetyMode.None
        ReadOnlyMemory<char>: "a,B".AsMemory()
        ValueTuple<int>: new(5)
        ExceptionDispatchInfo: ExceptionDispatchInfo.Capture(new FormatException())
        Exception: new FormatException()
        """;

    private const string Helpers = """
        using System.Collections.Concurrent; using System.Reflection; using System.Runtime.ExceptionServices; using System.Text;
        using Microsoft.FSharp.Collections; using Microsoft.FSharp.Core;
        public enum Level { Low, Mid, Usual = Mid, High }
        public enum Sign : sbyte { Minus = -1, [Obsolete] Zero, Plus }
        [Flags] public enum Access : uint { Read = 1, Write = 2, Top = 0x80000000 }
        class AllAlike<X> : IEqualityComparer<X>, IComparer<X>
        {
            public bool Equals(X x, X y) => true;
            public int GetHashCode(X x) => 0;
            public int Compare(X x, X y) => 0;
        }
        public static partial class Samples
        {
            static C Added<C, X>(C rows, params X[] items) where C : ICollection<X> { foreach (var item in items) rows.Add(item); return rows; }
            static HashSet<X> Without<X>(HashSet<X> rows, X item) { rows.Remove(item); return rows; }
            static Dictionary<X, X> Without<X>(Dictionary<X, X> rows, KeyValuePair<X, X> item) { rows.Remove(item.Key); return rows; }
            static IEnumerable<X> Yielded<X>(params X[] items) { foreach (var item in items) yield return item; }
            static Func<X, X> Counted<X>(params X[] results) { var calls = 0; return _ => results[calls++ & 3]; }
            static R Later<C, R>(C value, Func<C, R> next) => next(value);
            static bool Same<X>(X x, X y) => new List<X> { y }.Contains(x);
        }
        """;

    private static readonly string[][] Elements =
    [
        ["int", "3", "1", "2", "3", "7", "Ints"],
        ["string", "\"b\"", "\"a\"", "\"A\"", "\"b\"", "\"B\"", "StringComparer.OrdinalIgnoreCase"],
        ["Level", "Level.High", "Level.Low", "Level.Mid", "Level.Usual", "((Level)9)", "Levels"],
        ["object", "((object)Level.Mid)", "((object)1)", "((object)\"a\")", "((object)Level.Usual)", "((object)Sign.Plus)", "Objects"],
    ];

    private readonly Dictionary<Type, MethodInfo[]> byParameter = [];
    private readonly MethodInfo[] all;

    public Samples()
    {
        var lines = Elements.SelectMany(element => Expand(element).Split('\n')).Concat(Others.Split('\n'));
        var samples = lines
            .Select(line => line.Split(": ", 2))
            .SelectMany(parts => parts[1].Split(" | ").Select(expression => (Type: parts[0], Expression: expression)))
            .ToList();
        samples.AddRange(
            samples
                .Where(sample => HasEnumerator().IsMatch(sample.Type))
                .SelectMany(sample => Enumerators(sample.Type, sample.Expression))
                .ToList()
        );
        var methods = samples.Select((sample, number) => $"public static {sample.Type} S{number}() => {sample.Expression};");
        Texts = samples.Index().ToDictionary(sample => $"S{sample.Index}", sample => $"({sample.Item.Type})({sample.Item.Expression})");
        Compiled = new(
            $$"""
            {{Helpers}}
            public static partial class Samples
            {
                static Plain<int> Ints => null; static Plain<Level> Levels => null; static Plain<object> Objects => null;
                interface Plain<X> : IEqualityComparer<X>, IComparer<X>;
                {{string.Join("\n", methods)}}
            }
            """,
            libraries: [FSharpCore.Location, Path.Combine(Workspace.Runtime, "netstandard.dll")]
        );
        var assembly = new AssemblyLoadContext(null).LoadFromStream(new MemoryStream(Compiled.Bytes));
        all = [.. assembly.GetType("Samples")!.GetMethods(BindingFlags.Public | BindingFlags.Static).Where(CanBeMade)];
        ElementTypes = [typeof(int), typeof(string), assembly.GetType("Level")!, typeof(object)];
    }

    public static Assembly FSharpCore => typeof(Microsoft.FSharp.Core.Unit).Assembly;

    public Compiled Compiled { get; }

    /// <summary>What generic parameters are replaced with.</summary>
    public Type[] ElementTypes { get; }

    /// <summary>The expression of each sample, by the name of its method.</summary>
    public Dictionary<string, string> Texts { get; }

    /// <summary>The samples that a parameter of this type takes. A span is given an array, and a reference a variable.</summary>
    public MethodInfo[] For(Type parameter)
    {
        var type = parameter.IsByRef ? parameter.GetElementType()! : parameter;
        if (RealCall.IsSpan(type))
            type = type.GenericTypeArguments[0].MakeArrayType();
        if (byParameter.TryGetValue(type, out var known))
            return known;
        // Any sample is an object, but scalars are what such parameters are for.
        return byParameter[type] = Array.FindAll(all, sample =>
            sample.ReturnType == type
            || (
                !type.IsValueType
                && !type.IsArray
                && type.IsAssignableFrom(sample.ReturnType)
                && !IsOtherElement(type, sample.ReturnType)
                && (
                    type != typeof(object)
                    || sample.ReturnType.IsEnum
                    || sample.ReturnType == typeof(int)
                    || sample.ReturnType == typeof(string)
                )
            )
        );
    }

    // The runtime takes an array of enums for one of integers, which no compiler does without a cast through object.
    private static bool IsOtherElement(Type wanted, Type sample) =>
        sample.IsArray
        && wanted.IsGenericType
        && wanted.GenericTypeArguments[0].IsValueType
        && wanted.GenericTypeArguments[0] != sample.GetElementType();

    // An enumerator at the collection's first row, under its own type and under the interface.
    private static IEnumerable<(string Type, string Expression)> Enumerators(string type, string collection)
    {
        var own = type + ".Enumerator";
        yield return (own, $"Later(({type})({collection}), rows => {{ var at = rows.GetEnumerator(); at.MoveNext(); return at; }})");
        if (type.HasPrefix("List<"))
            yield return (
                "IEnumerator" + type[4..],
                $"Later((IEnumerable{type[4..]})({type})({collection}), rows => {{ var at = rows.GetEnumerator(); at.MoveNext(); return at; }})"
            );
    }

    [GeneratedRegex(
        @"^(List|(Hash|Sorted|Frozen|ImmutableHash|ImmutableSorted)Set|(Sorted|Ordered|Frozen|Immutable|ImmutableSorted)?Dictionary|Immutable(Array|List))<[^.]*>(\.\w+Collection)?$"
    )]
    private static partial Regex HasEnumerator();

    private static string Expand(string[] element) =>
        Regex.Replace(
            OfEachType
                .Replace("@rows", "{ [@a] = @b, [@b] = @a }", StringComparison.Ordinal)
                .Replace("@pair", "KeyValuePair.Create(@a, @b)", StringComparison.Ordinal)
                .Replace("@other", "KeyValuePair.Create(@c, @a)", StringComparison.Ordinal),
            @"\bX\b|@comparer|@[abcdz]",
            match => element[Array.IndexOf(["X", "@a", "@b", "@c", "@d", "@z", "@comparer"], match.Value)]
        );

    // Boxes of different types cannot be sorted.
    private static bool CanBeMade(MethodInfo sample)
    {
        try
        {
            sample.Invoke(null, null);
            return true;
        }
        catch (TargetInvocationException)
        {
            return false;
        }
    }
}
