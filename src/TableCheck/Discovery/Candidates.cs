using System.Reflection.Metadata;
using TableCheck.Code;
using TableCheck.Metadata;
using TableCheck.Tables;

namespace TableCheck.Discovery;

/// <summary>Lists the members of an assembly that could be tables, in the order of its metadata.</summary>
internal sealed class Candidates(AssemblyCode code)
{
    private const string Generated = "System.Runtime.CompilerServices.CompilerGeneratedAttribute";
    private readonly Dictionary<Member, Candidate> byMember = [];
    private readonly List<Candidate> all = [];

    public static List<Candidate> In(AssemblyCode code, List<Annotation> annotations)
    {
        var (candidates, reader) = (new Candidates(code), code.Image.Reader);
        foreach (var handle in reader.TypeDefinitions)
        {
            // Generated types can outnumber the user's tenfold, so they are passed over before they are read.
            var isGenerated = reader.StringComparer.StartsWith(reader.GetTypeDefinition(handle).Name, "<>");
            if (!isGenerated && code.Image.Type(handle) is { IsGenerated: false, IsEnum: false } type)
            {
                type.Fields.ForEach(candidates.AddField);
                type.Properties.ForEach(candidates.AddProperty);
                type.Methods.ForEach(candidates.AddMethod);
            }
        }
        annotations.ForEach(candidates.AddAnnotated);
        return candidates.all;
    }

    private static TableShape? ShapeOf(Member member) =>
        member.Type.Definition is null ? TableShape.OfCollection(member.Type) : TableShape.Of(member);

    // Visual Basic's backing fields have ordinary names.
    private static bool IsHidden(FieldDef field) => CompilerNames.IsGenerated(field.Name)
        || (field.Name.StartsWith('_') && field.Image.Reader.HasAttribute(field.Attributes, Generated, out _));

    private void Add(Candidate candidate) => all.Add(byMember[candidate.Member] = candidate);

    private void AddField(FieldDef field)
    {
        if (field.IsConstant || ShapeOf(field) is not { } shape || IsHidden(field))
            return;
        var isText = field.Type.IsScalar;
        if (field.IsStatic ? field.IsReadOnly || !isText : !isText && IsOnlyConstructed(field))
            Add(new(field, shape));
    }

    private void AddProperty(PropertyDef property)
    {
        if (ShapeOf(property) is not { } shape || property.Type.IsScalar || TableShape.WrongForm(property) is not null)
            return;
        var field = FieldBehind(property.Getter!);
        if (field is not null && byMember.TryGetValue(field, out var held))
            (byMember[property] = held).Aliases.Add(property);
        else if (property.IsStatic || (field is null ? IsSelfContained(property.Getter!) : IsAutomatic(property, field)))
            Add(new(property, shape) { Field = field });
    }

    private void AddMethod(MethodDef method)
    {
        if (method is { IsStatic: true, IsSpecial: false, IsGeneric: false, HasBody: true, Signature.Parameters: [], Type.IsScalar: false }
            && !CompilerNames.IsGenerated(method.Name) && ShapeOf(method) is { } shape)
        {
            Add(new(method, shape));
        }
    }

    private void AddAnnotated(Annotation annotation)
    {
        var member = annotation.Member;
        var isForTable = annotation.Name is not ("CountOf" or "StaticAssert" or "NoRow" or "EndMarker");
        if (isForTable && !byMember.ContainsKey(member) && TableShape.WrongForm(member) is null && TableShape.Of(member) is { } shape)
            Add(new(member, shape));
        byMember.GetValueOrDefault(member)?.Attributes.Add(annotation.Name);
    }

    private static bool IsAutomatic(PropertyDef property, FieldDef field) =>
        IsHidden(field) && (field.IsReadOnly || property.Setter is not null);

    private bool IsOnlyConstructed(FieldDef field) =>
        code.Usages.Of(field).TrueForAll(usage => !usage.StoresField || usage.Method.IsConstructor);

    // An instance getter that uses nothing of its object.
    private bool IsSelfContained(MethodDef getter)
    {
        var body = code.Of(getter);
        return !getter.CanBeOverridden && !body.Any(at => body[at].Op == ILOpCode.Ldarg);
    }

    private FieldDef? FieldBehind(MethodDef getter)
    {
        var body = code.Of(getter);
        FieldDef? field = null;
        for (var at = 0; at < body.Exit; at++)
        {
            if (body[at].LoadsField && field is null)
                field = body.FieldAt(at).Definition;
            else if (!PassesOn(body, at))
                return null;
        }
        return getter.CanBeOverridden ? null : field;
    }

    private static bool PassesOn(MethodCode body, int at) => body[at].IsCall
        ? body.MethodAt(at).Name is "op_Implicit" or "AsSpan"
        : body[at].Op is ILOpCode.Nop or ILOpCode.Ldarg or ILOpCode.Stloc or ILOpCode.Ldloc or ILOpCode.Br or ILOpCode.Ret;
}
