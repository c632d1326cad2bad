"""FlatZinc for the reader's tests, and a form of a Model that can be compared."""

from fzn_sched.model.data import Annotation, IntSet, Var

ORDINARY = """% as a compiler writes it
predicate sched_span(var bool: p, var int: s, array [int] of var int: d, set of int: t, var 1..3: u);
array [1..2] of int: signs = [1,-1];
set of int: odd = {1,3,5};
bool: yes = true; array [1..2] of 0.0..1e+2: shares = [2.5e-1,1.0]; var float: part = 0.5;
var 0..9: x:: output_var;
var {1,3,4}: y ::var_is_introduced :: mzn_path("a;b%c\\"d");
var int: z;
var bool: b:: output_var:: is_defined_var;
var 2..20: alias :: output_var = x;
array [1..4] of var int: grid:: output_array([0..1,1..2]) = [x,y,-7,z];
array [1..0] of var bool: none:: output_array([1..0]) = [];
constraint int_lin_le_reif(signs,[x,y],-2,b):: defines_var(b);
constraint set_in(z,odd);
constraint set_in_imp(z,-3..9223372036854775807,yes);
constraint bool_clause([b,false],[]);
constraint fzn_cumulative(grid,[1,2,3,4],[x,x,y,0],y);
solve :: seq_search([int_search(grid,first_fail,indomain_min,complete),note("café",{2},1..3,true)])
      :: restart_geometric(1.5,100) minimize z;
"""

UNUSUAL = """var 0x0..0o17: x;
predicate table(array [int,int] of int: rows, array [1..2] of var set of 1..3: s, var 0.0..1e3: f);
float: rate = 1.5e-3; array [1..2] of float: rates = [1.0,2,]; set of float: band = 0.5..1.5;
array [1..3] of var 1..4: free :: output_array([1..3]) :: 'odd; name'(<>, -infinity, unknown[9]);
constraint int_le(free[2], x);
constraint set_in(x, -infinity..2 union {} union 5..infinity);
solve :: warm_start([free[1]], [2]) :: nothing() maximize free[3];
"""


def plain(value):
    if isinstance(value, Var):
        return ("var", value.index)
    if isinstance(value, IntSet):
        return ("set", value.ranges)
    if isinstance(value, Annotation):
        return (value.name, plain(value.args))
    if isinstance(value, list | tuple):
        return [plain(item) for item in value]
    return (type(value).__name__, value)


def contents(model, lines=True):
    return {
        "variables": [(v.index, v.name, v.lb, v.ub, v.is_bool, v.values) for v in model.variables],
        "constraints": [(c.name, plain(c.args), lines and c.line) for c in model.constraints],
        "outputs": [(o.name, plain(o.terms), o.is_bool, o.dimensions) for o in model.outputs],
        "arrays": {name: plain(terms) for name, terms in model.arrays.items()},
        "solve": (model.goal, plain(model.objective), plain(model.annotations)),
    }
