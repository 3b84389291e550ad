export { assist } from '../../solver/flow/team.ts'
