from permqp.cli import main

main(prog_name="permqp")
