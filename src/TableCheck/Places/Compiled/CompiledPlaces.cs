using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;
using TableCheck.Reads;
using TableCheck.Source;

namespace TableCheck.Places.Compiled;

/// <summary>The way into this folder. It finds places in IL, which every language has, and which needs no source.</summary>
internal sealed class CompiledPlaces
{
    private readonly AssemblyCode code;
    private readonly SourceMap source;
    private readonly List<EnumValues> enums;
    private readonly ILookup<string, EnumValues> byName;
    private readonly CompiledTests tests;
    private readonly CompiledMentions mentions;
    private readonly CompiledHolders holders;
    private readonly PlainStatements plain;
    private readonly Dictionary<Member, ILookup<Member, CompiledPlace>> byOrigin = [];

    public CompiledPlaces(AssemblyCode code, SourceMap source, List<EnumValues> enums)
    {
        this.code = code;
        this.source = source;
        this.enums = enums;
        byName = enums.ToLookup(values => values.Enum.MetadataName);
        tests = new(EnumOf);
        mentions = new(EnumOf);
        holders = new(code);
        plain = new(source);
    }

    /// <summary>Says which dispatches are switches. IL shows that only for those that have a jump table.</summary>
    public Predicate<Dispatch> IsSwitch { get; init; } =
        dispatch => dispatch.Tests.Exists(test => test.Node.Instruction.Op == ILOpCode.Switch);

    /// <summary>IL does not say which side of an open bound, such as <c>&gt;= D</c>, has the case. Without a guess, neither has.</summary>
    public bool GuessesAtBounds { get; init; } = true;

    public List<CompiledPlace> InAssembly()
    {
        var methods = new EnumUsers(code, enums.Select(values => values.Enum)).Methods;
        return [.. methods.GroupBy(method => Holders.Of(code, method)).SelectMany(own => In(own.Key, own))];
    }

    /// <summary>In one member, with its lambdas and local functions, and its initialiser.</summary>
    public List<Place> In(Member member)
    {
        var holder = member is MethodDef { IsNestedFunction: true } nested ? Holders.Of(code, nested) : member;
        var found = holders.OriginsOf(member).SelectMany(origin => OfOrigin(origin)[holders.NameOf(holder)]);
        return [.. found.Select(place => place.Place)];
    }

    /// <summary>The methods whose IL has the code of a member.</summary>
    public IEnumerable<MethodDef> OriginsOf(Member member) => holders.OriginsOf(member);

    private EnumValues? EnumOf(TypeSig? type) =>
        type is { Kind: TypeKind.Named, Primitive: 0 } ? byName[type.Name].FirstOrDefault(values => values.Enum == type.Enum) : null;

    // A constructor has the initialisers of many fields.
    private ILookup<Member, CompiledPlace> OfOrigin(MethodDef origin) =>
        byOrigin.GetValueOrDefault(origin)
        ?? (byOrigin[origin] = In(origin, NestedFunctions.With(code, origin)).ToLookup(found => found.Place.Holder));

    private List<CompiledPlace> In(Member origin, IEnumerable<MethodDef> methods)
    {
        Dictionary<EnumValues, Dictionary<Member, HolderPlaces>> found = [];
        foreach (var method in methods)
            Read(method, HolderAt);
        var places = found.Values.SelectMany(byHolder => byHolder.Values).SelectMany(holder => holder.ToPlaces());
        return [.. places.Select(place => new CompiledPlace(place, origin))];

        HolderPlaces HolderAt(EnumValues values, Node node)
        {
            var holder = holders.At(node.Point);
            var byHolder = found.Ensure(values);
            return byHolder.GetValueOrDefault(holder) ?? (byHolder[holder] = new(values, holder, () => source.LocationOf(holder)));
        }
    }

    private void Read(MethodDef method, Func<EnumValues, Node, HolderPlaces> holderAt)
    {
        var flow = code.FlowOf(method);
        List<Node> nodes = [];
        for (var at = 0; at < flow.Code.Exit; at++)
            nodes.Add(new(flow, at));
        Dictionary<EnumValues, List<Lazy<CompiledFlow>>> flows = [];
        foreach (var ofOneValue in nodes.Select(tests.At).OfType<CompiledTest>().GroupBy(test => test.Operand.Value))
        {
            var values = ofOneValue.Key.Enum;
            var dispatches = Dispatch.Of([.. ofOneValue]);
            var valueFlow = new Lazy<CompiledFlow>(() => new(dispatches));
            flows.Ensure(values).Add(valueFlow);
            var groups = dispatches.Select((dispatch, index) => new CompiledGroup(dispatch.Start, GroupOf(dispatches, index, valueFlow)));
            foreach (
                var ofOneHolder in plain.AsWritten(groups, values).GroupBy(group => holderAt(values, group.Start), group => group.Tests)
            )
                ofOneHolder.Key.AddTests(ofOneHolder);
        }

        Dictionary<int, WrittenList> lists = [];
        foreach (var mention in nodes.SelectMany(mentions.At).Where(mention => !plain.IsInlined(mention.Node, mention.Enum)))
        {
            var (node, values, number, use, listAt) = mention;
            var isInCase = flows.Ensure(values).Exists(tested => !values.HasOutsider(tested.Value.At(node.At)));
            var found = new Mention(values.Member(number), isInCase ? MentionUse.Result : use, () => source.LocationOf(node.Point));
            if (!isInCase && listAt is { } at)
                found = found with { List = lists.GetValueOrDefault(at) ?? (lists[at] = ListAt(node)) };
            holderAt(values, node).Mentions.Add(found);
        }
    }

    private TestGroup GroupOf(List<Dispatch> dispatches, int index, Lazy<CompiledFlow> flow)
    {
        var dispatch = dispatches[index];
        var cases = new DispatchCases(dispatch);
        return new(cases.Named, GuessesAtBounds ? cases.Followed : cases.Named, () => LocationOf(dispatch.Start))
        {
            IsSwitch = IsSwitch(dispatch),
            Constants = dispatch.Tests.Sum(test => test.Constants),
            Reaching = dispatches.Count > 1 ? flow.Value.At(dispatch.Start.At) : dispatch.Values.All,
            FollowsAssignment = index > 0 && flow.Value.IsAssignedBetween(dispatches[index - 1].Start.At + 1, dispatch.Start.At),
        };
    }

    private WrittenList ListAt(Node mention) =>
        new(
            () => LocationOf(mention),
            () => source.LocationOf(mention.Point) is { } start ? new(start.File, start.Line, start.Line) : null
        );

    private SourceLocation? LocationOf(Node node) => source.LocationOf(node.Point) ?? source.LocationOf(holders.At(node.Point));
}

/// <summary>A place, and the method or property whose IL it is in. For the initialiser of a field, that is a constructor.</summary>
internal sealed record CompiledPlace(Place Place, Member Origin);
