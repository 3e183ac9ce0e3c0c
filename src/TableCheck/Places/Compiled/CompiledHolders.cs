using System.Reflection.Metadata;
using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Places.Compiled;

/// <summary>Leads from an instruction to the method, property or field that the user wrote it in, and back.</summary>
internal sealed class CompiledHolders(AssemblyCode code)
{
    private readonly Dictionary<MethodDef, Member?[]> initialised = [];

    // F# keeps the value of a module in a field of another type, and gives the module a property that loads it.
    private ILookup<FieldDef?, PropertyDef> ModuleValues =>
        field ??= code.Image.Types.SelectMany(type => type.Properties).Where(property => property.IsStatic).ToLookup(FieldBehind);

    public Member At(CodePoint point)
    {
        var origin = Holders.OriginOf(code, point);
        var method = origin.Method;
        var mayInitialise = method.IsConstructor || Holders.IsGenerated(method);
        return (mayInitialise ? InitialisedAt(origin) : null) ?? Holders.Of(code, method);
    }

    /// <summary>What <see cref="At"/> gives for the code of a member: for an accessor, its property.</summary>
    public Member NameOf(Member member) =>
        member switch
        {
            MethodDef method => Holders.Of(code, method),
            PropertyDef { Getter: { } getter } => Holders.Of(code, getter),
            _ => member,
        };

    /// <summary>The methods that have a member's own code, and that of its initialiser.</summary>
    public IEnumerable<MethodDef> OriginsOf(Member member)
    {
        if (member is MethodDef method)
            return method.HasBody ? [method] : [];
        var property = member as PropertyDef;
        var storage =
            member as FieldDef
            ?? member.Owner.Named(CompilerNames.BackingFieldOf(member.Name)).OfType<FieldDef>().FirstOrDefault()
            ?? FieldBehind(property);
        var stores = storage is null ? [] : code.Usages.BesidesLoads(storage).Select(usage => usage.Method);
        var initialisers = stores.Where(store => store.IsConstructor || Holders.IsGenerated(store)).Take(1);
        return new[] { property?.Getter, property?.Setter }.OfType<MethodDef>().Where(accessor => accessor.HasBody).Concat(initialisers);
    }

    private FieldDef? FieldBehind(PropertyDef? property) =>
        property?.Getter is { HasBody: true } getter && code.Of(getter) is { Exit: 2 } body && body[0].Op == ILOpCode.Ldsfld
            ? body.FieldAt(0).Definition
            : null;

    // The initialiser of a field is compiled as one statement that stores it.
    private Member? InitialisedAt(CodePoint point)
    {
        if (!initialised.TryGetValue(point.Method, out var members))
        {
            var flow = code.FlowOf(point.Method);
            initialised[point.Method] = members = new Member?[flow.Code.Exit];
            Member? stored = null;
            for (var at = flow.Code.Exit - 1; at >= 0; at--)
            {
                var endsStatement = at + 1 == flow.Code.Exit || flow.Depth(at + 1) == 0;
                if (endsStatement)
                    stored = null;
                if (flow.Code[at].StoresField)
                    stored ??= MemberStoredIn(flow.Code.FieldAt(at).Definition, point.Method);
                members[at] = stored;
            }
        }
        return members[point.At];
    }

    private Member? MemberStoredIn(FieldDef? field, MethodDef initialiser)
    {
        if (field is { IsStatic: true } && field.Name.Contains('@'))
            return ModuleValues[field].FirstOrDefault();
        if (field is null || field.Owner.IsGenerated || field.Owner != initialiser.Owner)
            return null;
        return field.Owner.Named(CompilerNames.PropertyOf(field.Name) ?? field.Name).FirstOrDefault() ?? field;
    }
}
