using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>What a library method gives, or null if this call of it is not modelled.</summary>
internal delegate Value? Model(Call call);

/// <summary>The table of library types that have a model. Each family is a file, with one row for each method.</summary>
internal static class Models
{
    public const string AssertionType = "TableCheck.StaticAssert";

    public static bool Cover(MethodRef method) => FamilyOf(method) is not null;

    public static Value? Call(Run run, MethodRef method, Value[] arguments)
    {
        if (FamilyOf(method) is not { } family)
            return null;
        if (method is { IsConstructor: true, HasThis: true })
            return Construct(run, method, arguments);

        var seen = method.HasThis && arguments[0] is Address receiver ? WithReceiver(run.Memory.Peek(receiver), arguments) : arguments;
        if (seen != arguments && seen[0] is Choice choice)
            return CallEach(run, method, choice, arguments);
        return family(new(run, method, seen)) ?? OpaqueCalls.Call(run, method, arguments);
    }

    public static Value? Create(Run run, MethodRef constructor, Value[] arguments) => FamilyOf(constructor) is { } family
        ? family(new(run, constructor, arguments)) ?? OpaqueCalls.Call(run, constructor, [Null.Instance, .. arguments])
        : null;

    public static Value? StaticField(Run run, FieldRef field) => (field.Owner.Name, field.Name) switch
    {
        ("System.String", "Empty") => new Text(""),
        ("System.Type", "EmptyTypes") => run.Sequences.NewArray(field.Type.Element, Number.Of(0)),
        (_, "Empty") when CollectionTypes.Includes(field.Owner) => Factories.Empty(run, field.Owner),
        _ => null,
    };

    /// <summary>A copy of the arguments with another first one.</summary>
    public static Value[] WithReceiver(Value receiver, Value[] arguments)
    {
        var copy = (Value[])arguments.Clone();
        copy[0] = receiver;
        return copy;
    }

    private static Value? CallEach(Run run, MethodRef method, Choice receivers, Value[] arguments) =>
        run.Forks.Each(receivers, receiver => Call(run, method, WithReceiver(receiver, arguments)));

    // A struct is constructed in place; for a class this is the call of a base constructor.
    private static Value Construct(Run run, MethodRef constructor, Value[] arguments)
    {
        if (arguments[0] is Address place)
            run.Memory.Store(place, Create(run, constructor, [.. arguments.Skip(1)])!);
        else if (constructor.Owner.Name != "System.Object")
            OpaqueCalls.Unfollowed(run, constructor, arguments, new($"'{constructor.ShortName}'"));
        return Null.Instance;
    }

    private static Model? FamilyOf(MethodRef method) => FamilyOf(method.Owner, method.Name);

    private static Model? FamilyOf(TypeSig owner, string method) => owner.Name switch
    {
        // The compiler's other helpers are plain code.
        "<PrivateImplementationDetails>" => method.HasPrefix("InlineArray") ? SpanModels.Call : null,
        "" when owner.Kind is TypeKind.Array or TypeKind.Vector => RectangularModels.Call,
        "System.Array" => ArrayModels.Call,
        "System.String" or "System.Text.Encoding" => StringModels.Call,
        "System.Enum" => EnumModels.Call,
        "System.Math" or "System.Numerics.BitOperations" or "System.Convert" or "System.Char" or "System.Int32" or "System.UInt32" =>
            NumberModels.Call,
        "System.Linq.Enumerable" or "System.Linq.ImmutableArrayExtensions" => LinqModels.Call,
        "System.Nullable`1" or "System.Collections.Generic.KeyValuePair" or "System.Collections.Generic.KeyValuePair`2" or "System.Index"
            or "System.Range" => TupleModels.Call,
        "System.Object" or "System.GC" or "System.Type" or "System.StringComparer" or "System.Environment" or "System.Lazy`1"
            or "System.Threading.Interlocked" or "System.Threading.Volatile" or "System.Threading.LazyInitializer"
            or "System.Threading.Monitor" or AssertionType => RuntimeModels.Call,
        "System.MemoryExtensions" or "System.Runtime.CompilerServices.RuntimeHelpers" or "System.Runtime.CompilerServices.Unsafe"
            or "System.Runtime.InteropServices.CollectionsMarshal"
            or "System.Runtime.InteropServices.ImmutableCollectionsMarshal" => SpanModels.Call,
        "System.Collections.Immutable.ImmutableArray" or "System.Collections.Immutable.ImmutableList"
            or "System.Collections.Immutable.ImmutableDictionary" or "System.Collections.Immutable.ImmutableSortedDictionary"
            or "System.Collections.Immutable.ImmutableHashSet" or "System.Collections.Immutable.ImmutableSortedSet"
            or "System.Collections.Frozen.FrozenDictionary" or "System.Collections.Frozen.FrozenSet"
            or "System.Collections.ObjectModel.ReadOnlyCollection"
            or "System.Collections.Generic.CollectionExtensions" => CollectionModels.Call,
        "Microsoft.FSharp.Collections.FSharpList`1" or "Microsoft.FSharp.Collections.FSharpMap`2"
            or "Microsoft.FSharp.Collections.ArrayModule" or "Microsoft.FSharp.Collections.ListModule"
            or "Microsoft.FSharp.Collections.MapModule" or "Microsoft.FSharp.Collections.SetModule"
            or "Microsoft.FSharp.Core.ExtraTopLevelOperators" => FSharpModels.Call,
        _ when CollectionTypes.Includes(owner) => CollectionModels.Call,
        var name when name.HasPrefix("System.ValueTuple") || name.HasPrefix("System.Tuple") => TupleModels.Call,
        "System.IDisposable" => CursorModels.Call,
        var name when name.HasPrefix("System.") && name.HasPart("Enumerator") && owner.Definition is null => CursorModels.Call,
        _ => null,
    };
}
