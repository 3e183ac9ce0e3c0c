using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Library;

/// <summary>
/// What one overload of a library method gives, or the exception that it throws. Null if its arguments are not known well enough.
/// </summary>
internal delegate Value? Model(Call call);

/// <summary>
/// The library types that have models. Each family is a file, with a row for each overload that states its parameters' types.
/// The list is closed: an overload without a row is an unknown call.
/// </summary>
internal static class Models
{
    public const string AssertionType = "TableCheck.StaticAssert";

    private delegate Model? Family(MethodRef method);

    /// <summary>Whether a method belongs to a type that has models, although it may have none itself.</summary>
    public static bool Cover(MethodRef method) => method.Library.IsCovered ??= FamilyOf(method.Owner, method.Name) is not null;

    public static bool Cover(TypeSig type) => FamilyOf(type, "") is not null;

    public static Model? Find(MethodRef method) =>
        Cover(method) ? (Model?)(method.Model ??= FamilyOf(method.Owner, method.Name)!(method)) : null;

    /// <summary>Null if it throws for every receiver that it may have.</summary>
    public static Value? Call(Run run, MethodRef method, Value[] arguments)
    {
        if (method is { IsConstructor: true, HasThis: true })
            return Construct(run, method, arguments);
        var seen =
            method.HasThis && arguments[0] is Address receiver
                ? WithReceiver(Wrapper.Open(run.Memory.Peek(receiver)), arguments)
                : arguments;
        if (seen != arguments && seen[0] is Choice choice)
            return CallEach(run, method, choice, arguments);
        return Apply(new(run, method, seen)) ?? OpaqueCalls.Call(run, method, arguments);
    }

    public static Value Create(Run run, MethodRef constructor, Value[] arguments) =>
        Apply(new(run, constructor, arguments)) ?? OpaqueCalls.Call(run, constructor, [Null.Instance, .. arguments]);

    public static Value? StaticField(Run run, FieldRef field) =>
        (field.Owner.Name, field.Name) switch
        {
            ("System.String", "Empty") => new Text(""),
            ("System.Type", "EmptyTypes") => run.Sequences.NewArray(field.Type.Element, Number.Of(0)),
            (var owner, _) when QuantityModels.Cover(owner) => QuantityModels.StaticField(field),
            (_, "Empty") when CollectionTypes.Includes(field.Owner) => Factories.Empty(run, field.Owner),
            _ => null,
        };

    /// <summary>
    /// Replaces each read-only wrapper that a library method would look into by its collection. Gives the exception if it would change one.
    /// </summary>
    /// <param name="method">The method.</param>
    /// <param name="arguments">Its arguments, which are changed in place.</param>
    /// <param name="first">The position of the first: one for a constructor, which has no receiver yet.</param>
    public static Thrown? Unwrap(MethodRef method, Value[] arguments, int first)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i] is not Wrapper wrapper || Effects.IsItem(method, first + i))
                continue;
            if (first + i == 0 && method.HasThis && Effects.Of(method, 0) is Effect.Set or Effect.Add or Effect.Remove)
                return Thrown.By(method, "the collection is read-only");
            // An extension method may find that there is nothing to change.
            if (Effects.Of(method, first + i) is Effect.Read or Effect.Unknown)
                arguments[i] = wrapper.Inner;
        }
        return null;
    }

    /// <summary>A copy of the arguments with another first one.</summary>
    public static Value[] WithReceiver(Value receiver, Value[] arguments)
    {
        var copy = (Value[])arguments.Clone();
        copy[0] = receiver;
        return copy;
    }

    private static Value? Apply(Call call) => Find(call.Method) is { } model ? model(call) ?? call.Failure : null;

    private static Value? CallEach(Run run, MethodRef method, Choice receivers, Value[] arguments) =>
        run.Forks.Each(receivers, receiver => Call(run, method, WithReceiver(Wrapper.Open(receiver), arguments)));

    // A struct is constructed in place; for a class this is the call of a base constructor.
    private static Value Construct(Run run, MethodRef constructor, Value[] arguments)
    {
        if (arguments[0] is Address place)
        {
            var made = Create(run, constructor, [.. arguments.Skip(1)]);
            run.Memory.Store(place, (made as Thrown)?.Bare ?? made);
            return made as Thrown ?? Library.Call.Done;
        }
        if (constructor.Owner.Name is not ("System.Object" or "System.Attribute"))
            OpaqueCalls.Unfollowed(run, constructor, arguments, new($"'{constructor.ShortName}'"));
        return Library.Call.Done;
    }

    private static Family? FamilyOf(TypeSig owner, string method) =>
        owner.Name switch
        {
            // The compiler's other helpers are plain code.
            "<PrivateImplementationDetails>" => method.HasPrefix("InlineArray") ? CompilerModels.Find : null,
            "" when owner.Kind is TypeKind.Array or TypeKind.Vector => RectangularModels.Find,
            "System.Array" => ArrayModels.Find,
            "System.String" => StringModels.Find,
            "System.Text.Encoding" or "System.Convert" => EncodingModels.Find,
            "System.Enum" => EnumModels.Find,
            "System.Math" or "System.Numerics.BitOperations" or "System.Char" or "System.Int32" or "System.UInt32" => NumberModels.Find,
            "System.Linq.Enumerable" or "System.Linq.ImmutableArrayExtensions" or "System.Linq.IGrouping`2" => LinqModels.Find,
            "System.Reflection.MemberInfo"
            or "System.Reflection.FieldInfo"
            or "System.Reflection.CustomAttributeExtensions"
            or "System.Attribute" => ReflectionModels.Find,
            CollectionTypes.Lazy => LazyModels.Find,
            var name when QuantityModels.Cover(name) => QuantityModels.Find,
            "System.Nullable`1"
            or "System.Collections.Generic.KeyValuePair"
            or "System.Collections.Generic.KeyValuePair`2"
            or "System.Index"
            or "System.Range" => TupleModels.Find,
            "System.Object"
            or "System.GC"
            or "System.Type"
            or "System.Environment"
            or "System.Threading.Interlocked"
            or "System.Threading.Volatile"
            or "System.Threading.LazyInitializer"
            or "System.Threading.Monitor"
            or AssertionType => RuntimeModels.Find,
            "System.StringComparer" or "System.Collections.Generic.EqualityComparer`1" or "System.Collections.Generic.Comparer`1" =>
                ComparerModels.Find,
            "System.ArgumentNullException" or "System.ArgumentOutOfRangeException" => GuardModels.Find,
            "System.Runtime.CompilerServices.RuntimeHelpers"
            or "System.Runtime.CompilerServices.Unsafe"
            or "System.Runtime.InteropServices.CollectionsMarshal"
            or "System.Runtime.InteropServices.ImmutableCollectionsMarshal" => CompilerModels.Find,
            "System.MemoryExtensions" or "System.Span`1" or "System.ReadOnlySpan`1" or "System.Memory`1" or "System.ReadOnlyMemory`1" =>
                SpanModels.Find,
            "System.Collections.Immutable.ImmutableArray"
            or "System.Collections.Immutable.ImmutableList"
            or "System.Collections.Immutable.ImmutableDictionary"
            or "System.Collections.Immutable.ImmutableSortedDictionary"
            or "System.Collections.Immutable.ImmutableHashSet"
            or "System.Collections.Immutable.ImmutableSortedSet"
            or "System.Collections.Frozen.FrozenDictionary"
            or "System.Collections.Frozen.FrozenSet"
            or "System.Collections.ObjectModel.ReadOnlyCollection"
            or "System.Collections.Generic.CollectionExtensions" => CollectionModels.FindStatic,
            "Microsoft.FSharp.Collections.FSharpList`1"
            or "Microsoft.FSharp.Collections.FSharpMap`2"
            or "Microsoft.FSharp.Collections.ArrayModule"
            or "Microsoft.FSharp.Collections.ListModule"
            or "Microsoft.FSharp.Collections.MapModule"
            or "Microsoft.FSharp.Collections.SetModule"
            or "Microsoft.FSharp.Core.ExtraTopLevelOperators" => FSharpModels.Find,
            _ when CollectionTypes.Includes(owner) => CollectionModels.Find,
            var name when name.HasPrefix("System.ValueTuple") || name.HasPrefix("System.Tuple`") || name == "System.Tuple" =>
                TupleModels.Find,
            "System.IDisposable" or "System.Collections.IEnumerator" or "System.Collections.Generic.IEnumerator`1" => CursorModels.Find,
            var name when name.HasSuffix("+Enumerator") && CollectionTypes.Includes(name[..name.LastIndexOf('+')]) => CursorModels.Find,
            _ => null,
        };
}
