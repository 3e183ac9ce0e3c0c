using System.Reflection;
using TableCheck.Evaluation;
using TableCheck.Evaluation.Calls;
using TableCheck.Evaluation.Library;
using TableCheck.Evaluation.Values;
using TableCheck.Metadata;

namespace TableCheck.Tests.Library;

/// <summary>
/// Walks every public overload of every type that has a model. One with a model is called in the evaluator and for real.
/// One without must give an unknown, and is called for real if it is said to leave a collection as it is.
/// </summary>
[TestClass]
[TestCategory("Slow")]
public class DifferentialTests
{
    private const BindingFlags Declared = BindingFlags.Public | BindingFlags.Instance | BindingFlags.Static | BindingFlags.DeclaredOnly;
    private int calls;

    public TestContext TestContext { get; set; } = null!;

    [TestMethod]
    public void Each_overload_agrees_with_the_runtime_or_is_refused()
    {
        var samples = new Samples();
        using var image = AssemblyImage.Read(
            new MemoryStream(samples.Compiled.Bytes),
            samples.Compiled.AssemblyPath,
            Compiled.ReferencesWith(Samples.FSharpCore.Location)
        );
        var world = new World(samples, new(new(image, CancellationToken.None)), new(image));
        var overloads = Overloads(world.Types).ToLookup(overload => Models.Find(world.Types.Of(overload)) is not null);
        List<string> faults =
        [
            .. overloads[true]
                .Select(overload => FaultOfModel(world, overload))
                .Concat(overloads[false].Select(overload => FaultOfRefusal(world, overload)))
                .OfType<string>(),
        ];

        TestContext.WriteLine(
            $"{overloads[true].Count()} overloads are modelled and {overloads[false].Count()} refused; {calls} calls were compared."
        );
        Assert.IsEmpty(faults, string.Join("\n", faults.Take(40)));
        Assert.IsGreaterThan(1000, overloads[true].Count(), "Refusing everything would agree with the runtime too.");
    }

    private static string NameOf(MethodBase overload) => $"{overload.DeclaringType!.Name}: {overload}";

    // Reflection has no way to give these their arguments. CompilerHelperTests runs each from the code that a compiler writes for it.
    private static bool NeedsACompiler(MethodBase overload) =>
        overload.Name is "get_CurrentManagedThreadId"
        || overload.DeclaringType is { IsByRefLike: true, Name: "Enumerator" }
        || Array.Exists(overload.GetParameters(), parameter =>
            parameter.ParameterType.IsPointer || parameter.ParameterType.Name.HasSuffix("Handle")
        );

    private string? FaultOfModel(World world, MethodBase overload)
    {
        var methods = Instances(overload, world.Samples.ElementTypes);
        var fault = Compare(world, overload, methods, Workspace.Cases("TABLECHECK_CALLS", 60), out var isEstablished);
        return fault ?? (isEstablished || NeedsACompiler(overload) ? null : $"{NameOf(overload)} has a model that no call showed");
    }

    private string? FaultOfRefusal(World world, MethodBase overload)
    {
        var (open, run) = (world.Types.Of(overload), new Run(world.Evaluator));
        Value[] arguments = [.. Enumerable.Repeat(Number.Of(1), RealCall.ArgumentTypes(overload).Length)];
        var result = overload.IsConstructor ? run.Calls.Create(open, arguments) : run.Calls.Invoke(open, arguments, CallMode.Direct);
        if (result is not Unknown && !NeverReturning.Includes(open))
            return $"{NameOf(overload)} has no model, but gave a result";
        var claimed = Instances(overload, world.Samples.ElementTypes).Where(method => ClaimsAnEffect(world.Types.Of(method)));
        return Compare(world, overload, claimed, 20, out _);
    }

    private string? Compare(World world, MethodBase overload, IEnumerable<MethodBase> methods, int most, out bool isEstablished)
    {
        isEstablished = false;
        foreach (var method in methods)
        {
            Func<object?[], object?>? call = null;
            foreach (var arguments in Choices(world.Samples, method, most))
            {
                var trial = new Trial(world.Evaluator, world.Types, method, arguments);
                if (trial.Compare(world.Types.Of(method), call ??= RealCall.Of(method)) is { } difference)
                    return $"{NameOf(overload)} with {string.Join(", ", arguments.Select(sample => world.Samples.Texts[sample.Name]))}: {difference}";
                (isEstablished, calls) = (isEstablished || trial.IsEstablished, calls + 1);
            }
        }
        return null;
    }

    private static IEnumerable<MethodBase> Overloads(Reflected types) =>
        Compiled
            .Framework.Select(path => Assembly.Load(Path.GetFileNameWithoutExtension(path)))
            .Append(Samples.FSharpCore)
            .SelectMany(assembly => assembly.GetExportedTypes())
            .Where(type => Models.Cover(types.Of(type)))
            .OrderBy(type => type.FullName, StringComparer.Ordinal)
            .SelectMany(type => type.GetMethods(Declared).Concat<MethodBase>(type.GetConstructors()));

    private static bool ClaimsAnEffect(MethodRef method) =>
        Enumerable
            .Range(0, method.ArgumentCount)
            .Any(position => CollectionTypes.Of(method.ArgumentType(position)).IsMutable && Effects.Of(method, position) != Effect.Unknown);

    private static IEnumerable<MethodBase> Instances(MethodBase open, Type[] elements) =>
        open.ContainsGenericParameters ? elements.Select(element => Instance(open, element)).OfType<MethodBase>() : [open];

    private static MethodBase? Instance(MethodBase open, Type element)
    {
        try
        {
            var owner = open.DeclaringType!.IsGenericTypeDefinition
                ? open.DeclaringType.MakeGenericType(Repeated(open.DeclaringType.GetGenericArguments()))
                : null;
            var method = owner is null ? open : (MethodBase)owner.GetMemberWithSameMetadataDefinitionAs(open);
            return method.IsGenericMethodDefinition
                ? ((MethodInfo)method).MakeGenericMethod(Repeated(method.GetGenericArguments()))
                : method;
        }
        catch (ArgumentException)
        {
            // The element does not meet a constraint.
            return null;
        }

        Type[] Repeated(Type[] parameters) => Array.ConvertAll(parameters, parameter => parameter.BaseType == typeof(Attribute)
                    ? typeof(ObsoleteAttribute)
                : parameter.Name != "TRest" ? element
                : open.DeclaringType!.IsValueType ? typeof(ValueTuple<int>)
                : typeof(Tuple<int>));
    }

    // All combinations of samples if they are few, else a seeded choice of them.
    private static IEnumerable<MethodInfo[]> Choices(Samples samples, MethodBase method, int most)
    {
        var options = Array.ConvertAll(RealCall.ArgumentTypes(method), samples.For);
        var (total, random) = (options.Aggregate(1.0, (product, some) => product * some.Length), new Random(method.MetadataToken));
        for (var number = 0; number < Math.Min(total, most); number++)
        {
            var rest = number;
            yield return Array.ConvertAll(options, some =>
            {
                (rest, var next) = Math.DivRem(rest, some.Length);
                return some[total <= most ? next : random.Next(some.Length)];
            });
        }
    }

    private sealed record World(Samples Samples, Evaluator Evaluator, Reflected Types);
}
