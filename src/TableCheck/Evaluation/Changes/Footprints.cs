using TableCheck.IL;
using TableCheck.Metadata;

namespace TableCheck.Evaluation.Changes;

/// <summary>A field that some code uses, and whether it may assign it.</summary>
internal sealed record FieldUse(FieldDef Definition, bool IsAssigned);

/// <summary>The fields that a method can use, itself or through the methods that it calls.</summary>
internal sealed class Footprints(AssemblyCode code)
{
    private readonly Dictionary<MethodDef, HashSet<FieldUse>> known = [];

    public HashSet<FieldUse> FieldsUsedBy(MethodDef method)
    {
        if (known.TryGetValue(method, out var fields))
            return fields;
        known[method] = fields = [];
        List<MethodDef> reached = [method];
        HashSet<MethodDef> seen = [method];
        for (var i = 0; i < reached.Count; i++)
        {
            if (!reached[i].HasBody)
                continue;
            var body = code.Of(reached[i]);
            for (var at = 0; at < body.Exit; at++)
            {
                if (body[at].UsesField && code.DefinitionOf(body[at].Operand) is FieldDef field)
                    fields.Add(new(field, !body[at].LoadsField && (!field.IsReadOnly || reached[i].IsConstructor)));
                else if (body[at].UsesMethod && code.DefinitionOf(body[at].Operand) is MethodDef callee && seen.Add(callee))
                    reached.Add(callee);
            }
        }
        return fields;
    }
}
