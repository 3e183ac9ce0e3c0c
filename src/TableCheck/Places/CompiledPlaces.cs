using System.Reflection.Metadata;
using TableCheck.Evaluation.Values;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Reads.Links;
using TableCheck.Source;

namespace TableCheck.Places;

/// <summary>Finds the switches, chains of tests and lists in IL, for code that has no C# source.</summary>
internal sealed class CompiledPlaces(AssemblyCode code, SourceMap source, List<EnumInfo> enums)
{
    private readonly HashSet<string> wanted = [.. enums.Select(info => info.MetadataName)];
    private readonly Dictionary<(EnumInfo Enum, Member Holder), Place> lists = [];
    private readonly Dictionary<EnumInfo, List<Place>> found = [];

    public List<Place> Of(EnumInfo info) => found.GetValueOrDefault(info) ?? [];

    public void Add(MethodDef method)
    {
        var flow = code.FlowOf(method);
        List<CompiledTest> tests = [];
        for (var at = 0; at < flow.Code.Exit; at++)
        {
            if (CompiledTests.At(new(flow, at), IsWanted) is { Values: [_, ..] } test)
                tests.Add(test);
            else if (flow.Code[at].IsInteger)
                AddMention(new(flow, at));
        }
        foreach (var ofOneValue in tests.GroupBy(test => (test.Enum, test.Subject)))
        {
            foreach (var place in Place.Chained(Runs([.. ofOneValue]).Select(PlaceOf)))
            {
                found.Ensure(ofOneValue.Key.Enum).Add(place);
                ListOf(ofOneValue.Key.Enum, place.Holder).AlsoNamed.UnionWith(place.Members);
            }
        }
    }

    // The tests of one switch follow each other with no other code between them.
    private static List<List<CompiledTest>> Runs(List<CompiledTest> tests)
    {
        List<List<CompiledTest>> runs = [];
        foreach (var test in tests)
        {
            var body = test.Node.Flow.Code;
            if (runs is not [.., [.., var last]] || MethodCode.Any(last.Node.At + 1, test.Node.At, at => !IsPartOfTest(body[at])))
                runs.Add([]);
            runs[^1].Add(test);
        }
        return runs;
    }

    private static bool IsPartOfTest(in Instruction instruction) =>
        instruction.IsInteger
        || instruction.IsConversion
        || instruction.Branches
        || instruction.Op is ILOpCode.Ldloc or ILOpCode.Ldarg or ILOpCode.Sub or ILOpCode.Br or ILOpCode.Nop;

    private bool IsWanted(TypeSig type) => wanted.Contains(type.Name);

    private Place PlaceOf(List<CompiledTest> run)
    {
        var (first, info) = (run[0].Node, run[0].Enum);
        var holder = HolderOf(first);
        var location = source.LocationOf(first.Point);
        // The compiler drops a case that does what the default does, so where there is source, that has the last word.
        var written = location is null ? null : source.CaseWordsAt(location)?.ToHashSet(StringComparer.OrdinalIgnoreCase);
        var cases = info.Fields.Where(field => written?.Contains(field.Name) == true).Select(field => field.Value);
        var isSwitch = written is not null || run.Exists(test => test.Node.Instruction.Op == ILOpCode.Switch);
        return new(isSwitch ? PlaceKind.Switch : PlaceKind.Chain, holder, [.. run.SelectMany(test => test.Values), .. cases], () =>
            location ?? source.Find(holder)?.Name
        );
    }

    // A constant is a member where it is passed, stored or returned as one.
    private void AddMention(Node constant)
    {
        var uses = constant.Flow.Uses(constant.At);
        if (uses is [var widening] && constant.Flow.Code[widening.At].IsConversion)
            uses = constant.Flow.Uses(widening.At);
        foreach (var use in uses)
        {
            var user = constant with { At = use.At };
            var takesValue =
                user.Instruction
                is { UsesMethod: true }
                    or { StoresVariable: true }
                    or { StoresField: true }
                    or { StoresElement: true }
                    or { StoresIndirect: true }
                    or { Op: ILOpCode.Ret or ILOpCode.Box };
            if (
                takesValue
                && EnumCasts.WantedType(user, use.Position) is { Kind: TypeKind.Named } type
                && IsWanted(type)
                && type.Enum is { } info
            )
                ListOf(info, HolderOf(constant)).Members.Add(Number.Of(constant.Constant!.Value, info.Underlying).As(info.Underlying));
        }
    }

    private Place ListOf(EnumInfo info, Member holder)
    {
        if (!lists.TryGetValue((info, holder), out var list))
            found.Ensure(info).Add(lists[(info, holder)] = list = new(PlaceKind.List, holder, [], () => source.Find(holder)?.Name));
        return list;
    }

    // The initialiser of a field is compiled into a constructor, as one statement that ends by storing it.
    private Member HolderOf(Node node)
    {
        var (body, end) = (node.Flow.Code, node.At);
        while (node.Method.IsConstructor && end + 1 < body.Exit && node.Flow.Depth(end + 1) > 0)
            end++;
        if (!node.Method.IsConstructor || !body[end].StoresField || body.FieldAt(end).Definition is not { Owner.IsGenerated: false } field)
            return Holders.Of(code, node.Method);
        return field.Owner.Named(CompilerNames.PropertyOf(field.Name) ?? field.Name).FirstOrDefault() ?? field;
    }
}
